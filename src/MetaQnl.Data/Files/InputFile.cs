using System.Text;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>A line of a file, in UTF-8 and without its end.</summary>
/// <param name="GoesOn">Whether this is only a piece of a long line, and more of it follows.</param>
internal readonly record struct Line(int Number, byte[] Bytes, bool GoesOn = false)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public bool IsBlank => Bytes.Length == 0 || (Bytes[0] is <= (byte)' ' or >= 0x80 && Spaces.Trim(Text).IsEmpty);
}

/// <summary>The one place where users' files are opened and decoded. It streams, whatever the size of the file.</summary>
internal sealed class InputFile(string name, Stream stream, ReadingOptions? options = null) : IDisposable
{
    public const string StandardInput = "-";
    public const int MaxLineBytes = 16 << 20;

    private const int PieceBytes = 1 << 16;

    private readonly Decoder _decoder = new(name, options?.Encoding, options?.Notify);
    private Stream? _decoded;

    public string Name => name;

    /// <summary>Whether the next line can be had without waiting for the stream.</summary>
    public bool HasLineReady { get; private set; }

    public static InputFile Open(string path, Stream? standardInput = null, ReadingOptions? options = null)
    {
        if (path == StandardInput && standardInput is not null)
        {
            return new("standard input", standardInput, options);
        }

        try
        {
            return new(
                path,
                new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0, FileOptions.SequentialScan),
                options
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

    public static string ReadAllText(string path)
    {
        using InputFile file = Open(path);
        return string.Join('\n', file.Lines().Select(line => line.Text));
    }

    /// <summary>Joins pieces into whole lines.</summary>
    public static IEnumerable<Line> Whole(IEnumerable<Line> pieces, string file)
    {
        var start = new List<byte>();
        foreach (Line piece in pieces)
        {
            if (start.Count + piece.Bytes.Length > MaxLineBytes)
            {
                throw new InputException($"a line has at most {MaxLineBytes >> 20} MiB", new Place(file, piece.Number));
            }

            if (piece.GoesOn)
            {
                start.AddRange(piece.Bytes);
                continue;
            }

            yield return start.Count == 0 ? piece : piece with { Bytes = [.. start, .. piece.Bytes] };
            start.Clear();
        }
    }

    /// <summary>Every line, blank ones too. It can be enumerated once.</summary>
    public IEnumerable<Line> Lines() => Whole(Pieces(), name);

    /// <summary>The same with long lines in pieces, for a format that can have all its records on one line.</summary>
    public IEnumerable<Line> Pieces()
    {
        var buffer = new byte[2 * PieceBytes];
        (int start, int end, int number) = (0, 0, 1);
        (bool afterCarriageReturn, bool isInLine) = (false, false);
        while (true)
        {
            if (afterCarriageReturn && start < end)
            {
                (start, afterCarriageReturn) = (buffer[start] == '\n' ? start + 1 : start, false);
            }

            int found = buffer.AsSpan(start..end).IndexOfAny((byte)'\n', (byte)'\r');
            if (found >= 0)
            {
                byte[] line = buffer[start..(start + found)];
                (afterCarriageReturn, isInLine, start) = (buffer[start + found] == '\r', false, start + found + 1);
                HasLineReady = buffer.AsSpan(start..end).TrimStart("\r\n"u8).ContainsAny((byte)'\n', (byte)'\r');
                yield return new(number, _decoder.Decode(line, number++));
                continue;
            }

            if (end - start > PieceBytes)
            {
                int cut = CharacterStart(buffer, end - 1);
                yield return new(number, _decoder.Decode(buffer[start..cut], number), GoesOn: true);
                (start, isInLine) = (cut, true);
            }

            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            int read = Read(buffer.AsSpan(end), number);
            end += read;
            if (read == 0)
            {
                break;
            }
        }

        if (end > 0 || isInLine)
        {
            yield return new(number, _decoder.Decode(buffer[..end], number));
        }
    }

    public void Dispose()
    {
        _decoded?.Dispose();
        stream.Dispose();
    }

    /// <summary>Steps back over the bytes that continue a character of UTF-8.</summary>
    private static int CharacterStart(byte[] buffer, int at)
    {
        for (int steps = 0; steps < 3 && (buffer[at] & 0xC0) == 0x80; steps++)
        {
            at--;
        }

        return at;
    }

    private int Read(Span<byte> buffer, int line)
    {
        try
        {
            return line < int.MaxValue - PieceBytes * 2
                ? (_decoded ??= _decoder.Open(stream)).Read(buffer)
                : throw new InputException("a file has at most 2 billion lines", new Place(name));
        }
        catch (InvalidDataException)
        {
            throw new InputException("the gzip data is damaged or cut short", new Place(name, line));
        }
        catch (DecoderFallbackException)
        {
            throw new InputException(
                "from here on, the file has bytes that its encoding does not allow; see --encoding",
                new Place(name, line)
            );
        }
    }
}
