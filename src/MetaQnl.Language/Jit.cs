using System.Runtime.CompilerServices;

namespace MetaQnl.Language;

internal static class Jit
{
    /// <summary>
    /// Compiles a method fully at its first call. A run takes seconds and keeps every core busy, so the runtime would
    /// get round to optimising the inner loops only when it is nearly over.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
}
