using System.Globalization;
using Google.OrTools.Sat;

namespace MetaQnl.MaxSat;

/// <summary>OR-Tools' CP-SAT, on one worker so that it is deterministic.</summary>
internal sealed class CpSatEngine : MaxSatEngine
{
    protected override (bool[]? Values, bool Finished) Search(Formula formula, bool[] known, double budget, CancellationToken cancellation)
    {
        var model = new CpModel();
        BoolVar[] variables = [.. known.Select(_ => model.NewBoolVar(""))];
        ILiteral Term(int literal) => literal > 0 ? variables[literal] : variables[-literal].Not();

        foreach (int[] clause in formula.Hard)
        {
            model.AddBoolOr(clause.Select(Term));
        }

        model.Minimize(LinearExpr.WeightedSum(formula.Soft.Select(soft => Term(-soft.Literal)), formula.Soft.Select(soft => soft.Weight)));
        using var solver = new CpSolver
        {
            StringParameters = string.Create(
                CultureInfo.InvariantCulture,
                $"num_workers:1 max_deterministic_time:{budget} optimize_with_core:true linearization_level:0 catch_sigint_signal:false"
            ),
        };
        using CancellationTokenRegistration interrupt = cancellation.Register(solver.StopSearch);
        CpSolverStatus status = solver.Solve(model);
        return status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? (Array.ConvertAll(variables, variable => solver.BooleanValue(variable)), status == CpSolverStatus.Optimal)
            : (null, false);
    }
}
