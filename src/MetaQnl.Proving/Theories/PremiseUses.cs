namespace MetaQnl.Proving;

/// <summary>For each node of a <see cref="GroundProgram"/>, a linked list of its uses as a premise, in the order of the steps.</summary>
internal sealed class PremiseUses
{
    public const int EndOfList = -1;

    private readonly Arena<int> _firstByNode = new();
    private readonly Arena<(int Step, int Next)> _uses = new();

    public void Build(GroundProgram program)
    {
        _uses.Clear();
        _firstByNode.Fill(program.NodeCount, EndOfList);
        for (int step = program.Steps.Count - 1; step >= 0; step--)
        {
            foreach (int node in program.PremisesOf(step))
            {
                _firstByNode[node] = _uses.Add((step, _firstByNode[node]));
            }
        }
    }

    public int FirstOf(int node) => _firstByNode[node];

    public int NextAfter(int use) => _uses[use].Next;

    public int StepOf(int use) => _uses[use].Step;
}
