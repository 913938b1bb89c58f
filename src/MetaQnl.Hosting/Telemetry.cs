using MetaQnl.Grains;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace MetaQnl.Hosting;

/// <summary>
/// OpenTelemetry, set up by the standard variables. A signal is sent only if they name an endpoint or an exporter for it.
/// </summary>
internal static class Telemetry
{
    private const int FlushMilliseconds = 2000;

    /// <summary>Where nothing is to be sent, the SDK is not even loaded.</summary>
    public static bool IsWanted => Array.Exists(["TRACES", "METRICS", "LOGS"], Sends);

    /// <param name="instance">Tells this process from the others.</param>
    public static void AddTracesAndLogs(IHostApplicationBuilder builder, string instance)
    {
        if (Sends("TRACES"))
        {
            Begin(builder, instance)
                .WithTracing(traces => traces.AddSource(RunMetrics.Name).AddOtlpExporter("traces", options => Aim(options, "TRACES")));
        }

        if (Sends("LOGS"))
        {
            builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter("MetaQnl", LogLevel.Information);
            Begin(builder, instance)
                .WithLogging(
                    logs => logs.AddOtlpExporter("logs", options => Aim(options, "LOGS")),
                    options => options.IncludeFormattedMessage = true
                );
        }
    }

    public static void AddMetrics(IHostApplicationBuilder builder, string instance, bool forScraping)
    {
        if (!forScraping && !Sends("METRICS"))
        {
            return;
        }

        Begin(builder, instance)
            .WithMetrics(metrics =>
            {
                metrics.AddMeter(RunMetrics.Name, "Microsoft.Orleans", "System.Runtime");
                if (forScraping)
                {
                    metrics.AddPrometheusExporter();
                }

                if (Sends("METRICS"))
                {
                    metrics.AddOtlpExporter("metrics", options => Aim(options, "METRICS"));
                }
            });
    }

    /// <summary>Sends what is waiting, while the gauges can still be read. A receiver that is down costs a few seconds at most.</summary>
    public static void Flush(IServiceProvider services) =>
        Parallel.Invoke(
            () => services.GetService<MeterProvider>()?.Shutdown(FlushMilliseconds),
            () => services.GetService<TracerProvider>()?.Shutdown(FlushMilliseconds),
            () => services.GetService<LoggerProvider>()?.Shutdown(FlushMilliseconds)
        );

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable($"OTEL_{name}") is { Length: > 0 } value ? value : null;

    private static bool Sends(string signal) =>
        !string.Equals(Variable("SDK_DISABLED"), "true", StringComparison.OrdinalIgnoreCase)
        && (Variable($"{signal}_EXPORTER") ?? "otlp").Split(',').Contains("otlp")
        && (Variable($"EXPORTER_OTLP_{signal}_ENDPOINT") ?? Variable("EXPORTER_OTLP_ENDPOINT") ?? Variable($"{signal}_EXPORTER"))
            is not null;

    private static OpenTelemetryBuilder Begin(IHostApplicationBuilder builder, string instance)
    {
        builder.Configuration.AddInMemoryCollection(
            Environment
                .GetEnvironmentVariables()
                .Keys.Cast<string>()
                .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal))
                .Select(name => KeyValuePair.Create(name, Environment.GetEnvironmentVariable(name)))
        );
        return builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource
                    .AddService(
                        "metaqnl",
                        serviceVersion: typeof(Telemetry).Assembly.GetName().Version?.ToString(3),
                        serviceInstanceId: instance
                    )
                    .AddEnvironmentVariableDetector()
            );
    }

    /// <summary>An exporter for one signal reads only the general variables by itself.</summary>
    private static void Aim(OtlpExporterOptions options, string signal)
    {
        if (Variable($"EXPORTER_OTLP_{signal}_PROTOCOL") is { } protocol)
        {
            options.Protocol = protocol == "grpc" ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf;
        }

        if (Uri.TryCreate(Variable($"EXPORTER_OTLP_{signal}_ENDPOINT"), UriKind.Absolute, out Uri? endpoint))
        {
            options.Endpoint = endpoint;
        }

        options.Headers = Variable($"EXPORTER_OTLP_{signal}_HEADERS") ?? options.Headers;
    }
}
