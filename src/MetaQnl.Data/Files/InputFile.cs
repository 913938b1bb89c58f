using System.Text;
using System.Text.Unicode;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>A line of a file, in UTF-8 and without its end.</summary>
internal readonly record struct Line(int Number, byte[] Bytes)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public bool IsBlank => Bytes.Length == 0 || (Bytes[0] is <= (byte)' ' or >= 0x80 && string.IsNullOrWhiteSpace(Text));
}

/// <summary>The one place where users' files are opened and decoded. It streams, whatever the size of the file.</summary>
internal sealed class InputFile(string name, Stream stream) : IDisposable
{
    public const string StandardInput = "-";
    public const int MaxLineBytes = 16 << 20;

    public string Name => name;

    public static InputFile Open(string path, Stream? standardInput = null)
    {
        if (path == StandardInput && standardInput is not null)
        {
            return new("standard input", standardInput);
        }

        try
        {
            return new(
                path,
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan)
            );
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? "this is a directory, not a file"
                    : fault is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file"
                    : fault is UnauthorizedAccessException ? "there is no permission to read this file"
                    : fault.Message,
                new Place(path)
            );
        }
    }

    public static string ReadAllText(string path, Stream? standardInput = null)
    {
        using InputFile file = Open(path, standardInput);
        return string.Join('\n', file.Lines().Select(line => line.Text));
    }

    /// <summary>Every line, blank ones too. It can be enumerated once.</summary>
    public IEnumerable<Line> Lines()
    {
        Stream source = AsUtf8(stream);
        var buffer = new byte[1 << 16];
        (int start, int scanned, int end, int number) = (0, 0, 0, 0);
        bool afterCarriageReturn = false;
        while (true)
        {
            int found = buffer.AsSpan(scanned, end - scanned).IndexOfAny((byte)'\n', (byte)'\r');
            if (found >= 0)
            {
                found += scanned;
                if (!(afterCarriageReturn && found == start && buffer[found] == '\n'))
                {
                    yield return Checked(++number, buffer[start..found]);
                }

                afterCarriageReturn = buffer[found] == '\r';
                start = scanned = found + 1;
                continue;
            }

            if (end - start > MaxLineBytes)
            {
                throw new InputException($"a line has at most {MaxLineBytes >> 20} MiB", new Place(name, number + 1));
            }

            if (end == buffer.Length)
            {
                byte[] target = start < buffer.Length / 2 ? new byte[buffer.Length * 2] : buffer;
                buffer.AsSpan(start..end).CopyTo(target);
                (buffer, start, end) = (target, 0, end - start);
            }

            scanned = end;
            end += source.Read(buffer.AsSpan(end));
            if (scanned == end)
            {
                break;
            }
        }

        if (start < end)
        {
            yield return Checked(++number, buffer[start..end]);
        }
    }

    public void Dispose() => stream.Dispose();

    private static Stream AsUtf8(Stream source)
    {
        var head = new byte[4];
        head = head[..source.ReadAtLeast(head, 2, throwOnEndOfStream: false)];
        return head switch
        {
            [0xFF, 0xFE, ..] => Encoding.CreateTranscodingStream(new PrefixedStream(head, source), Encoding.Unicode, Encoding.UTF8),
            [0xFE, 0xFF, ..] => Encoding.CreateTranscodingStream(
                new PrefixedStream(head, source),
                Encoding.BigEndianUnicode,
                Encoding.UTF8
            ),
            _ => new PrefixedStream(head, source),
        };
    }

    private Line Checked(int number, byte[] bytes) =>
        !Utf8.IsValid(bytes) || bytes.Contains((byte)0)
            ? throw new InputException("this is not text in UTF-8; save the file as UTF-8", new Place(name, number))
            : new(number, bytes is [0xEF, 0xBB, 0xBF, .. var rest] ? rest : bytes);
}
