using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>
/// Turns a rule whose terms are written freely, as in <c>hold([F] -> [G]) |- hold(~[F] | [G])</c>, into the notation of the model file.
/// </summary>
internal static class TermRules
{
    public static string ToNotation(string line)
    {
        List<(string Text, int Column)> items = NotationReader.AllItems(line);
        if (items is [] or [(['#' or '@', ..], _), ..])
        {
            return line;
        }

        var words = new Vocabulary();
        var reader = new TermReader(words, new NotationReader(words));
        var written = new List<string>();
        var term = new List<string>();
        foreach (string item in items.Select(item => item.Text).Append(""))
        {
            if (item is not ("" or Notation.Separator or Notation.Turnstile) && !Notation.IsSpecial(item))
            {
                term.Add(item);
                continue;
            }

            written.AddRange(term.Count == 0 ? [item] : [words.Write(reader.Read(string.Join(' ', term), "a sentence")), item]);
            term.Clear();
        }

        return string.Join(' ', written);
    }
}
