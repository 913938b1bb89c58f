using System.Runtime.InteropServices;
using MetaQnl.MiniLM;

if (args is not ["serve"])
{
    Console.Error.WriteLine("metaqnl starts this program for 'train --encoder minilm' and for the models that come of it.");
    return 2;
}

// A line of words is answered with a count and so many floats.
using var encoder = new WordEncoder();
using var input = new StreamReader(Console.OpenStandardInput());
using Stream output = Console.OpenStandardOutput();
while (input.ReadLine() is { } line)
{
    float[] vectors = encoder.Encode(line.Split(' ', StringSplitOptions.RemoveEmptyEntries));
    output.Write([.. BitConverter.GetBytes(vectors.Length), .. MemoryMarshal.AsBytes(vectors.AsSpan())]);
}

return 0;
