using System.Net;
using MetaQnl.Grains;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace MetaQnl.Hosting;

/// <summary>The pages that a silo serves, as whole HTML documents.</summary>
internal interface IRunPages
{
    Task<string> List(ClusterClient cluster);

    Task<string> Report(StoredRun run);
}

/// <summary>
/// A silo's HTTP port: probes, metrics and read-only pages. It is a host of its own, so that it answers from before the silo
/// joins until after it has left, and it calls no grain.
/// </summary>
internal sealed class SiloWeb : IAsyncDisposable
{
    private readonly WebApplication _web;

    /// <summary>A report proves examples, which must never take more than one thread from training and the probes.</summary>
    private readonly SemaphoreSlim _oneReport = new(1);

    public SiloWeb(IPEndPoint endpoint, string instance, IRunPages pages)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, NoSignals>().AddRoutingCore();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(endpoint));
        Telemetry.AddMetrics(builder, instance, forScraping: true);
        _web = builder.Build();
        _web.MapGet("/healthz", context => Send(context, StatusCodes.Status200OK, "alive"));
        _web.MapGet("/readyz", context =>
            NotReady is { } reason
                ? Send(context, StatusCodes.Status503ServiceUnavailable, reason)
                : Send(context, StatusCodes.Status200OK, "ready")
        );
        _web.MapPrometheusScrapingEndpoint();
        _web.MapGet("/", context => SendPage(context, async cluster => await pages.List(cluster)));
        _web.MapGet("/runs/{id}", context =>
            SendPage(context, async cluster =>
                await cluster.Find($"{context.Request.RouteValues["id"]}") is { } run ? await pages.Report(run) : null
            )
        );
    }

    /// <summary>Why the silo should get no traffic, or null.</summary>
    public string? NotReady { get; set; } = "starting";

    public ClusterClient? Cluster { get; set; }

    public IServiceProvider Services => _web.Services;

    public Task Start(CancellationToken cancellation) => _web.StartAsync(cancellation);

    public async ValueTask DisposeAsync()
    {
        await _web.DisposeAsync();
        _oneReport.Dispose();
    }

    private static Task Send(HttpContext context, int status, string text, string type = "text/plain")
    {
        (context.Response.StatusCode, context.Response.ContentType) = (status, $"{type}; charset=utf-8");
        (context.Response.Headers.CacheControl, context.Response.Headers.XContentTypeOptions) = ("no-store", "nosniff");
        return context.Response.WriteAsync(text + "\n");
    }

    private async Task SendPage(HttpContext context, Func<ClusterClient, Task<string?>> make)
    {
        (int Status, string Text, string Type) reply;
        await _oneReport.WaitAsync(context.RequestAborted);
        try
        {
            reply = await make(Cluster ?? throw new StorageException("starting")) is { } page
                ? (StatusCodes.Status200OK, page, "text/html")
                : (StatusCodes.Status404NotFound, "There is no such run.", "text/plain");
        }
        catch (Exception fault) when (fault is StorageException or StoredStateException)
        {
            reply = (StatusCodes.Status503ServiceUnavailable, fault.Message, "text/plain");
        }
        finally
        {
            _oneReport.Release();
        }

        await Send(context, reply.Status, reply.Text, reply.Type);
    }
}
