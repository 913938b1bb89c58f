using MetaQnl.Data;
using MetaQnl.Grains;
using MetaQnl.Hosting;

namespace MetaQnl.Cli;

/// <summary>The files and the run directory that a training command has open. The files must all hold the same kind of task.</summary>
internal sealed class Workbench(Terminal terminal, string? format, SiloSettings silo, CancellationToken cancellation) : IAsyncDisposable
{
    private readonly List<DataFile> _files = [];
    private RunDirectory? _directory;

    public SiloSettings Silo => silo;

    public CancellationToken Cancellation => cancellation;

    public DataFile Open(string path, Purpose purpose, string? givenFormat = null)
    {
        _files.Add(DataFile.Open(path, purpose, givenFormat ?? format, terminal.Input));
        _files[^1].Require(_files[0].Format.Task, $"{_files[0].Name} holds");
        return _files[^1];
    }

    public RunDirectory Directory(string path) => _directory = new(path) { Silo = silo };

    public async ValueTask DisposeAsync()
    {
        _files.ForEach(file => file.Dispose());
        await (_directory?.DisposeAsync() ?? ValueTask.CompletedTask);
    }
}
