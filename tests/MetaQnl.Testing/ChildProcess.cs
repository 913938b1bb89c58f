using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace MetaQnl.Testing;

/// <summary>By their numbers on Linux.</summary>
internal enum Signal
{
    Interrupt = 2,
    Kill = 9,
    Terminate = 15,
    Continue = 18,
    Stop = 19,
}

/// <summary>A process that a test started. Disposing it ends that process and no other.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly Process _process;
    private readonly StringBuilder _output = new();
    private readonly StringBuilder _error = new();

    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string> environment = null,
        string directory = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = directory,
        };
        foreach ((string name, string value) in environment ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        _process = Process.Start(start);
        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_error, line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    /// <summary>
    /// The program as it was built beside the running tests, unless METAQNL_PROGRAM names the directory of another build.
    /// </summary>
    public static string Metaqnl =>
        Path.Join(
            Environment.GetEnvironmentVariable("METAQNL_PROGRAM") ?? AppContext.BaseDirectory,
            OperatingSystem.IsWindows() ? "metaqnl.exe" : "metaqnl"
        );

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    public StreamWriter Input => _process.StandardInput;

    public string Out => Read(_output);

    public string Error => Read(_error);

    /// <summary>Runs a command that must succeed.</summary>
    public static async Task Run(params string[] command)
    {
        using var process = new ChildProcess(command[0], command[1..]);
        _ = await process.Exit() == 0 ? true : throw new InvalidOperationException($"{string.Join(' ', command)}: {process.Error}");
    }

    public static async Task Until(Func<Task<bool>> holds, Func<string> otherwise, int pause = 20)
    {
        for (var waited = Stopwatch.StartNew(); !await holds(); await Task.Delay(pause))
        {
            if (waited.Elapsed > Patience)
            {
                throw new TimeoutException(otherwise());
            }
        }
    }

    public Task UntilItPrints(string text) =>
        Until(
            () => Task.FromResult(HasExited is var ended && ((Out + Error).Contains(text) || (ended ? EndedWithout(text) : false))),
            () => $"'{text}' was not printed:\n{Out}\n{Error}"
        );

    /// <summary>The most memory that it has used so far, or 0 once it has ended.</summary>
    public long PeakBytes()
    {
        try
        {
            _process.Refresh();
            return _process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }

    /// <summary>The time that all cores have spent on it so far, or 0 once it has ended.</summary>
    public double CpuSeconds()
    {
        try
        {
            return _process.TotalProcessorTime.TotalSeconds;
        }
        catch (Exception fault) when (fault is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return 0;
        }
    }

    public async Task<int> Exit(TimeSpan? patience = null)
    {
        await _process.WaitForExitAsync().WaitAsync(patience ?? Patience);
        return _process.ExitCode;
    }

    public void Send(Signal signal) => _ = HasExited ? 0 : Kill(Id, signal);

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    [DllImport("libc", EntryPoint = "kill")]
    private static extern int Kill(int process, Signal signal);

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }

    private bool EndedWithout(string text)
    {
        _process.WaitForExit();
        return (Out + Error).Contains(text)
            ? true
            : throw new InvalidOperationException($"The process ended without printing '{text}':\n{Out}\n{Error}");
    }
}
