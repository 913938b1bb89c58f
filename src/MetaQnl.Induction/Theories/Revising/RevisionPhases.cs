using MetaQnl.Learning;

namespace MetaQnl.Induction;

internal sealed class RevisionPhases
{
    public static Task<SearchSample> SampleOf(IRunData run, int epoch) => throw new NotImplementedException();
}
