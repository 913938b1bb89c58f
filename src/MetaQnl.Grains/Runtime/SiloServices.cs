using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Serialization;
using Orleans.Serialization.Cloning;

namespace MetaQnl.Grains;

/// <summary>What every grain of a silo shares.</summary>
internal sealed class SiloServices(IRunStore store, SiloCache cache, ComputePool compute)
{
    public ComputePool Compute => compute;

    /// <summary>Enough calls to keep every thread busy while results are merged in order.</summary>
    public int CallsInFlight => 8 * compute.Threads;

    public RunShelf ShelfOf(string run) => new(run, store, cache);

    /// <summary>Adds all that the grains need, but for an <see cref="IRunStore"/>.</summary>
    public static void AddTo(IServiceCollection services, int threads)
    {
        services.AddSingleton(_ => new ComputePool(threads)).AddSingleton<SiloServices>().TryAddSingleton<SiloCache>();

        // A phase is one call, and a solve or a closure can take long. A silo that dies breaks its calls at once.
        services.Configure<SiloMessagingOptions>(options => options.ResponseTimeout = options.MaxRequestProcessingTime = TimeSpan.FromHours(12));
        AddMessagesTo(services);
    }

    public static void AddMessagesTo(IServiceCollection services)
    {
        services.AddSingleton<IGeneralizedCopier, SharingCopier>();
        services.AddSerializer(serializer => serializer.AddJsonSerializer(
            isSerializable: IsMessage, isCopyable: _ => false, options => options.Configure(codec => codec.SerializerOptions = Wire.Default.Options)));
    }

    private static bool IsMessage(Type type) =>
        type.Namespace?.StartsWith("MetaQnl.", StringComparison.Ordinal) == true && !type.IsArray && !type.IsInterface && !typeof(Exception).IsAssignableFrom(type);

    /// <summary>Nothing changes a message once it is sent, so within a silo it need not be copied.</summary>
    private sealed class SharingCopier : IGeneralizedCopier
    {
        public bool IsSupportedType(Type type) => IsMessage(type);

        public object? DeepCopy(object? input, CopyContext context) => input;
    }
}
