using System.Diagnostics;
using System.Globalization;
using MetaQnl.Language;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;

namespace MetaQnl.Grains;

/// <param name="IsClustered">Whether other silos take over this one's runs, which reminders then keep going.</param>
/// <param name="CheckpointSeconds">How often work is saved within a long phase.</param>
internal sealed record SiloSettings(int Threads, bool IsClustered, double CheckpointSeconds = SiloSettings.DefaultCheckpointSeconds)
{
    public const double DefaultCheckpointSeconds = 2;

    public TimeSpan CheckpointInterval => TimeSpan.FromSeconds(CheckpointSeconds);
}

/// <summary>What every grain of a silo shares.</summary>
internal sealed class SiloServices(
    SiloSettings settings,
    IRunStore store,
    SiloCache cache,
    ComputePool compute,
    Dispatcher dispatcher,
    RunMetrics metrics
) : IDisposable
{
    /// <summary>A phase is one call, and a solve or a closure can take long. A silo that dies breaks its calls at once.</summary>
    public const string LongCall = "12:00:00";

    public static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(2);

    public SiloSettings Settings => settings;

    public ComputePool Compute => compute;

    public Dispatcher Dispatcher => dispatcher;

    public RunMetrics Metrics => metrics;

    public ActivitySource Spans { get; } = new(RunMetrics.Name);

    public RunShelf ShelfOf(string run) => new(run, FoldStore.For(run, store), cache);

    /// <summary>Runs a learner on the compute pool. What it refuses can be sent to other silos.</summary>
    public async Task<T> Work<T>(Func<T> work)
    {
        try
        {
            return await compute.Run(_ => work());
        }
        catch (Exception fault) when (fault is InputException or LimitException)
        {
            throw new RefusedException(fault.Message, fault is InputException);
        }
    }

    /// <summary>Sends work to worker grains, and hands over the results in order through a <see cref="Journal"/>.</summary>
    /// <param name="take">Returns what of a result a replay needs.</param>
    public Task Journalled<TGrain, TWork, TResult>(
        RunShelf shelf,
        string name,
        IEnumerable<(int Number, TWork Work)> items,
        Func<TGrain, TWork, bool, Task<TResult>> call,
        Func<TResult, TResult> take,
        CancellationToken cancellation
    )
        where TGrain : IWorkerGrain =>
        Journal.Run(
            shelf,
            name,
            settings.CheckpointInterval,
            done => dispatcher.InOrder(shelf.Run, items.Skip(done), call, cancellation).Select(sent => sent.Result),
            take
        );

    public void Dispose() => Spans.Dispose();

    /// <summary>Adds all that the grains need, but for an <see cref="IRunStore"/>.</summary>
    public static void AddTo(IServiceCollection services, SiloSettings settings)
    {
        services
            .AddSingleton(settings)
            .AddSingleton(_ => new ComputePool(settings.Threads))
            .AddSingleton<RunMetrics>()
            .AddSingleton<Dispatcher>()
            .AddSingleton<SiloServices>()
            .TryAddSingleton<SiloCache>();

        AddMessagesTo(services);
    }

    /// <summary>For a silo that has no other grains.</summary>
    public static void Dedicate(IServiceCollection services)
    {
        services.Configure<SiloMessagingOptions>(options =>
            options.MaxRequestProcessingTime = TimeSpan.Parse(LongCall, CultureInfo.InvariantCulture)
        );
        services.Configure<GrainCollectionOptions>(options => options.CollectionAge = TimeSpan.FromMinutes(3));
    }

    public static void AddMessagesTo(IServiceCollection services)
    {
        services.AddSingleton<IGeneralizedCopier, SharingCopier>();
        services.AddSerializer(serializer =>
            serializer
                .AddAssembly(typeof(SiloServices).Assembly)
                .AddJsonSerializer(
                    isSerializable: IsMessage,
                    isCopyable: _ => false,
                    options => options.Configure(codec => codec.SerializerOptions = Wire.Default.Options)
                )
        );
    }

    private static bool IsMessage(Type type) =>
        type.Namespace?.StartsWith("MetaQnl.", StringComparison.Ordinal) == true
        && !type.IsArray
        && !type.IsInterface
        && !typeof(Exception).IsAssignableFrom(type);

    /// <summary>Nothing changes a message once it is sent, so within a silo it need not be copied.</summary>
    private sealed class SharingCopier : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsMessage(type);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }
}
