using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using MetaQnl.Grains;
using MetaQnl.Induction;
using MetaQnl.Learning;

namespace MetaQnl.Architecture.Tests;

/// <summary>Finds every record and enum that a run can store, by following the types of all keys.</summary>
internal static class StoredTypes
{
    private const BindingFlags AnyStatic = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    /// <summary>Results that are stored only in journals, whose keys are generic.</summary>
    private static readonly Type[] Journalled =
    [
        typeof(Contests),
        typeof(Rivalries),
        typeof(RatedRevisions),
        typeof(SampleOutcome),
        typeof(Screening),
        typeof(ClauseCandidates),
        typeof(RevisedRules),
    ];

    public static Type[] AllTypesOf(Wire wire) =>
        [
            .. wire
                .Formats.Select(format => format.Types.GetType().Assembly)
                .Concat([typeof(Hosting.Learners).Assembly, typeof(Language.Rule).Assembly, typeof(Proving.SearchLimits).Assembly])
                .SelectMany(assembly => assembly.GetTypes()),
        ];

    /// <summary>Each type with the names in the code of its stored members.</summary>
    public static Dictionary<Type, string[]> Of(Wire wire)
    {
        IEnumerable<Type> ofKeys = AllTypesOf(wire)
            .SelectMany(type =>
                type.GetMethods(AnyStatic)
                    .Select(method => method.ReturnType)
                    .Concat(type.GetFields(AnyStatic).Select(key => key.FieldType))
            )
            .Where(type => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Key<>) && !type.ContainsGenericParameters)
            .Select(key => key.GenericTypeArguments[0]);
        var pending = new Queue<Type>([.. ofKeys, .. Journalled, .. wire.Formats.SelectMany(format => format.Tags.Values)]);
        var found = new Dictionary<Type, string[]>();
        var seen = new HashSet<Type>();
        while (pending.TryDequeue(out Type next))
        {
            Type type = Nullable.GetUnderlyingType(next) ?? next;
            if (!seen.Add(type))
            {
                continue;
            }

            JsonTypeInfo info = wire.Options.GetTypeInfo(type);
            if (type.IsEnum)
            {
                found[type] = Enum.GetNames(type);
            }
            else if (info.Kind == JsonTypeInfoKind.Object)
            {
                found[type] = MembersOf(info);
            }

            foreach (Type part in PartsOf(info))
            {
                pending.Enqueue(part);
            }
        }

        return found;
    }

    public static string[] MembersOf(JsonTypeInfo info) =>
        [.. Stored(info).Select(property => ((MemberInfo)property.AttributeProvider).Name)];

    /// <summary>A property that is only computed is never read back.</summary>
    public static IEnumerable<JsonPropertyInfo> Stored(JsonTypeInfo info) =>
        info.Properties.Where(property =>
            property.Get is not null && (property.Set is not null || property.AssociatedParameter is not null)
        );

    private static IEnumerable<Type> PartsOf(JsonTypeInfo info) =>
        info.Kind switch
        {
            JsonTypeInfoKind.Object => Stored(info)
                .Select(property => property.PropertyType)
                .Concat(info.PolymorphismOptions?.DerivedTypes.Select(derived => derived.DerivedType) ?? []),
            JsonTypeInfoKind.Enumerable => [info.ElementType],
            JsonTypeInfoKind.Dictionary => [info.KeyType, info.ElementType],
            _ => [],
        };
}
