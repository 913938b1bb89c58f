using System.Text.Json.Serialization;

namespace MetaQnl.Learning;

/// <summary>The types that all learners store and send.</summary>
[JsonSourceGenerationOptions(GenerationMode = JsonSourceGenerationMode.Metadata)]
[JsonSerializable(typeof(RunSpec))]
[JsonSerializable(typeof(TeacherResult))]
[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(long[]))]
[JsonSerializable(typeof(Claim[]))]
[JsonSerializable(typeof(Review[]))]
[JsonSerializable(typeof(Rivalries[]))]
[JsonSerializable(typeof(BlockVerdict))]
[JsonSerializable(typeof(SubproblemProgress))]
[JsonSerializable(typeof(SubproblemResult))]
[JsonSerializable(typeof(CheckJob))]
[JsonSerializable(typeof(ReviewJob))]
[JsonSerializable(typeof(RivalsJob))]
[JsonSerializable(typeof(CountSubproblemsJob))]
[JsonSerializable(typeof(SubproblemJob))]
[JsonSerializable(typeof(JoinSubproblemsJob))]
internal sealed partial class LearningJson : JsonSerializerContext;
