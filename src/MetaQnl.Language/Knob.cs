namespace MetaQnl.Language;

internal static class Knob
{
    public static float F(string name, float value) =>
        Environment.GetEnvironmentVariable("K_" + name) is { } text ? float.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : value;
}
