using System.Text.Json;

namespace MetaQnl.Deployment.Tests;

/// <summary>A span or a log record, with the process that sent it.</summary>
internal sealed record Received(string Instance, JsonElement Json)
{
    public string this[string key] => Json.TryGetProperty(key, out JsonElement value) ? value.ToString() : "";

    public string Attribute(string key) => AttributeOf(Json, key);

    public static string AttributeOf(JsonElement owner, string key) =>
        !owner.TryGetProperty("attributes", out JsonElement all)
            ? null
            : all.EnumerateArray()
                .Where(attribute => attribute.GetProperty("key").GetString() == key)
                .Select(attribute => attribute.GetProperty("value").EnumerateObject().First().Value.ToString())
                .FirstOrDefault();
}

/// <summary>The Aspire dashboard, on loopback.</summary>
internal sealed class OtlpReceiver : IDisposable
{
    private readonly HttpClient _http = new(new HttpClientHandler { UseProxy = false })
    {
        BaseAddress = new($"http://127.0.0.1:{LocalCluster.FreePort()}"),
    };
    private readonly Scratch _home = new();
    private readonly ChildProcess _process;

    public OtlpReceiver() =>
        _process = new(
            Repository.Tool("receiver/Aspire.Dashboard"),
            [],
            new Dictionary<string, string>
            {
                ["HOME"] = _home.Root,
                ["ASPNETCORE_URLS"] = _http.BaseAddress.ToString(),
                ["ASPIRE_DASHBOARD_OTLP_ENDPOINT_URL"] = Endpoint,
                ["ASPIRE_DASHBOARD_UNSECURED_ALLOW_ANONYMOUS"] = "true",
                ["ASPIRE_DASHBOARD_API_ENABLED"] = "true",
                ["ASPIRE_DASHBOARD_TELEMETRY_OPTOUT"] = "true",
                ["ASPIRE_ALLOW_UNSECURED_TRANSPORT"] = "true",
            },
            Repository.Tool("receiver")
        );

    public string Endpoint { get; } = $"http://127.0.0.1:{LocalCluster.FreePort()}";

    public Task Started() => _process.UntilItPrints("Now listening on");

    public Task<Received[]> Spans() => Get("spans", "resourceSpans", "scopeSpans", "spans");

    public Task<Received[]> Logs() => Get("logs", "resourceLogs", "scopeLogs", "logRecords");

    public void Dispose()
    {
        _process.Dispose();
        _http.Dispose();
        _home.Dispose();
    }

    private async Task<Received[]> Get(string path, string resources, string scopes, string items)
    {
        JsonElement data = JsonElement.Parse(await _http.GetStringAsync($"/api/telemetry/{path}?limit=5000")).GetProperty("data");
        return !data.TryGetProperty(resources, out JsonElement all)
            ? []
            :
            [
                .. from resource in all.EnumerateArray()
                from scope in resource.GetProperty(scopes).EnumerateArray()
                from item in scope.GetProperty(items).EnumerateArray()
                select new Received(Received.AttributeOf(resource.GetProperty("resource"), "service.instance.id"), item),
            ];
    }
}
