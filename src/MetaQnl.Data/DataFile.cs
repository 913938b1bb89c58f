using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Records that follow each other in one file.</summary>
internal sealed record Batch(DataFile File, Record[] Records)
{
    public Example[] Parse(Tokeniser tokeniser) => Array.ConvertAll(Records, record =>
        {
            var place = new Place(File.Name, record.Line.Number);
            try
            {
                return File.Format.Parse(record, place, tokeniser, File.Purpose);
            }
            catch (InputException fault)
            {
                throw fault.At(place);
            }
        });
}

/// <summary>An open file of examples whose format is known.</summary>
internal sealed class DataFile : IDisposable
{
    private readonly InputFile _file;
    private readonly IEnumerator<Line> _lines;
    private readonly Line _first;

    private DataFile(InputFile file, string? format, Purpose purpose)
    {
        (_file, Purpose) = (file, purpose);
        _lines = file.Lines().SkipWhile(line => line.IsBlank).GetEnumerator();
        _first = _lines.MoveNext() ? _lines.Current : throw new InputException("the file is empty", new Place(Name));
        try
        {
            Format = format is null ? DataFormat.Recognise(_first, Name, purpose) : DataFormat.Named(format);
        }
        catch (InputException fault)
        {
            throw fault.At(new Place(Name, _first.Number));
        }
    }

    public string Name => _file.Name;

    public DataFormat Format { get; }

    public Purpose Purpose { get; }

    /// <param name="format">The name of a format, or null to recognise it from the content.</param>
    public static DataFile Open(string path, Purpose purpose, string? format = null, Stream? standardInput = null)
    {
        InputFile file = InputFile.Open(path, standardInput);
        try
        {
            return new(file, format, purpose);
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public void Require(TaskKind task, string because)
    {
        if (Format.Task != task)
        {
            throw new InputException($"this file holds {Describe(Format.Task)}, but {because} {Describe(task)}", new Place(Name));
        }
    }

    /// <summary>The whole file, which can be read once.</summary>
    public IEnumerable<Batch> Batches(int size)
    {
        bool any = false;
        foreach (Record[] records in Format.Cut(Lines(), Name).Chunk(size))
        {
            any = true;
            yield return new(this, records);
        }

        if (!any)
        {
            throw new InputException("the file has no examples", new Place(Name));
        }
    }

    public void Dispose()
    {
        _lines.Dispose();
        _file.Dispose();
    }

    private static string Describe(TaskKind task) =>
        task switch
        {
            TaskKind.Pairs => "inputs and outputs",
            TaskKind.Entailment => "goals that are provable or not",
            _ => "statements that are true, false or unknown",
        };

    private IEnumerable<Line> Lines()
    {
        for (int number = 1; number < _first.Number; number++)
        {
            yield return new Line(number, []);
        }

        do
        {
            yield return _lines.Current;
        } while (_lines.MoveNext());
    }
}
