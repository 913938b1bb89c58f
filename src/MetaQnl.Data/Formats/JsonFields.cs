using System.Globalization;
using System.Text.Json;
using MetaQnl.Language;

namespace MetaQnl.Data;

/// <summary>Reads JSON values, and says in the user's terms what is wrong with them.</summary>
internal static class JsonFields
{
    public static string CauseOf(JsonException fault) =>
        $"invalid JSON: {fault.Message.Split([" LineNumber:", " Change the reader options."], StringSplitOptions.None)[0]}";

    extension(JsonElement element)
    {
        /// <summary>The value of a key, or null if it is absent or null.</summary>
        public JsonElement? Optional(string key) =>
            element.ValueKind == JsonValueKind.Object
            && element.TryGetProperty(key, out JsonElement value)
            && value.ValueKind != JsonValueKind.Null
                ? value
                : null;

        public JsonElement Required(string key) => element.Optional(key) ?? throw new InputException($"\"{key}\" is missing");

        public JsonElement AsObject(string what) =>
            element.ValueKind == JsonValueKind.Object ? element : throw Mistyped(element, what, "an object");

        public JsonElement.ArrayEnumerator AsList(string what) =>
            element.ValueKind == JsonValueKind.Array ? element.EnumerateArray() : throw Mistyped(element, what, "a list");

        public string AsText(string what)
        {
            try
            {
                return element.ValueKind switch
                {
                    JsonValueKind.String => element.GetString()!,
                    JsonValueKind.Number => element.GetRawText(),
                    _ => throw Mistyped(element, what, "text"),
                };
            }
            catch (InvalidOperationException)
            {
                throw new InputException($"{what} has half of a surrogate pair");
            }
        }

        public bool AsTruth(string what) =>
            element.ValueKind switch
            {
                JsonValueKind.True => true,
                JsonValueKind.False => false,
                _ => throw Mistyped(element, what, "true or false"),
            };

        public int AsCount(string what) =>
            int.TryParse(element.ToString(), NumberStyles.Float, CultureInfo.InvariantCulture, out int count)
            && count is >= 0 and < int.MaxValue
                ? count
                : throw Mistyped(element, what, "a whole number");
    }

    private static InputException Mistyped(JsonElement element, string what, string expected) =>
        new(
            $"{what} must be {expected}, not {(element.GetRawText() is { Length: > 40 } text ? text[..40] + "..." : element.GetRawText())}"
        );
}
