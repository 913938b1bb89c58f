using System.Text;
using MetaQnl.Grains;
using MetaQnl.Language;

namespace MetaQnl.Hosting;

/// <summary>Where a local run keeps its state and its model. The database names its present run, so a new one replaces it only once it is complete.</summary>
internal sealed class RunDirectory : IDisposable
{
    private const string DatabaseName = "run.db";
    private const string Catalogue = "";
    private const string PresentKey = "present";

    private readonly bool _madeDirectory;
    private readonly bool _madeDatabase;
    private bool _holdsRun;

    private RunDirectory(string path)
    {
        Path = path;
        (_madeDirectory, _madeDatabase) = (!Directory.Exists(path), !File.Exists(DatabaseIn(path)));
        Directory.CreateDirectory(path);
        Store = new SqliteRunStore(DatabaseIn(path));
    }

    public string Path { get; }

    public SqliteRunStore Store { get; }

    public static string ModelIn(string directory) => System.IO.Path.Join(directory, ModelFile.Name);

    public static RunDirectory Create(string path, bool overwrite)
    {
        try
        {
            return File.Exists(path) ? throw new InputException("this is a file, not a directory", new Place(path))
                : !overwrite && (File.Exists(DatabaseIn(path)) || File.Exists(ModelIn(path)))
                ? throw new InputException("this directory holds a run already; choose another with --out, or replace it with --overwrite", new Place(path))
                : new(path);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"the run directory cannot be made: {fault.Message}", new Place(path));
        }
    }

    /// <summary>A path under <c>runs</c>, named after the data, where nothing is yet.</summary>
    public static string FreshPath(string name) => Enumerable.Range(1, int.MaxValue - 1)
        .Select(number => System.IO.Path.Join("runs", number == 1 ? name : $"{name}-{number}"))
        .First(path => !System.IO.Path.Exists(path));

    /// <summary>Makes a stored run the directory's own, and drops the one that it replaces.</summary>
    public async Task Adopt(string run)
    {
        byte[]? earlier = await Store.Read(Catalogue, PresentKey);
        await Store.Write(Catalogue, PresentKey, Envelope.Seal(Encoding.UTF8.GetBytes(run)));
        _holdsRun = true;
        if (earlier is not null)
        {
            await Store.Delete(Encoding.UTF8.GetString(Envelope.Open(earlier, PresentKey)));
        }
    }

    public void WriteModel(Model model)
    {
        string temporary = ModelIn(Path) + ".new";
        File.WriteAllText(temporary, ModelFile.Write(model));
        File.Move(temporary, ModelIn(Path), overwrite: true);
    }

    /// <summary>Leaves nothing behind if the data was refused.</summary>
    public void Dispose()
    {
        Store.Dispose();
        if (!_holdsRun && _madeDatabase)
        {
            File.Delete(DatabaseIn(Path));
            if (_madeDirectory && !Directory.EnumerateFileSystemEntries(Path).Any())
            {
                Directory.Delete(Path);
            }
        }
    }

    private static string DatabaseIn(string directory) => System.IO.Path.Join(directory, DatabaseName);
}
