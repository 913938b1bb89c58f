using System.Runtime.InteropServices;
using Microsoft.Z3;

namespace MetaQnl.MaxSat;

/// <summary>Finds Z3's native library. The package has none for Linux, where distributions install it as libz3.so.4.</summary>
internal static class Z3Library
{
    /// <summary>Names the library to load in place of the usual ones.</summary>
    public const string PathVariable = "METAQNL_Z3_LIBRARY";

    public const string Missing = "Z3's library was not found; install it (libz3-4 on Debian and Ubuntu), or use --solver cp-sat";

    private static readonly Lazy<bool> Loaded = new(Load);

    public static bool IsAvailable => Loaded.Value;

    private static bool Load()
    {
        string[] names = Environment.GetEnvironmentVariable(PathVariable) is { Length: > 0 } path ? [path] : ["libz3.so.4", "libz3"];
        foreach (string name in names)
        {
            if (
                NativeLibrary.TryLoad(name, typeof(Native).Assembly, null, out nint library)
                && NativeLibrary.TryGetExport(library, "Z3_optimize_check", out _)
            )
            {
                NativeLibrary.SetDllImportResolver(typeof(Native).Assembly, (_, _, _) => library);
                return true;
            }
        }

        return false;
    }
}
