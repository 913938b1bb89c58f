using System.Globalization;
using Microsoft.Z3;
using static Microsoft.Z3.Native;

namespace MetaQnl.MaxSat;

/// <summary>
/// Z3's optimiser through the package's low-level calls. Its <see cref="Context"/> class needs entry points that the
/// Linux distributions' older library lacks; these calls exist in both.
/// </summary>
internal sealed class Z3Engine : MaxSatEngine
{
    private const double ResourcesPerUnit = 5_000_000;

    protected override (bool[]? Values, bool Finished) Search(Formula formula, bool[] known, double budget, CancellationToken cancellation)
    {
        if (!Z3Library.IsAvailable)
        {
            throw new InvalidOperationException(Z3Library.Missing);
        }

        nint configuration = Z3_mk_config();
        nint context = Z3_mk_context(configuration);
        Z3_del_config(configuration);
        Z3_set_error_handler(context, null);
        nint optimiser = Z3_mk_optimize(context);
        Z3_optimize_inc_ref(context, optimiser);
        try
        {
            nint[] variables = State(context, optimiser, formula);
            Limit(context, optimiser, budget);
            using CancellationTokenRegistration interrupt = cancellation.Register(() => Z3_interrupt(context));
            bool finished = Check(context, optimiser);
            return (ReadModel(context, optimiser, variables), finished);
        }
        finally
        {
            Z3_optimize_dec_ref(context, optimiser);
            Z3_del_context(context);
        }
    }

    private static nint[] State(nint context, nint optimiser, Formula formula)
    {
        nint boolean = Z3_mk_bool_sort(context);
        nint[] variables =
        [
            .. Enumerable
                .Range(0, formula.VariableCount + 1)
                .Select(index => Z3_mk_const(context, Z3_mk_int_symbol(context, index), boolean)),
        ];
        nint[] negations = [.. variables.Select(variable => Z3_mk_not(context, variable))];
        nint Term(int literal) => literal > 0 ? variables[literal] : negations[-literal];

        foreach (int[] clause in formula.Hard)
        {
            Z3_optimize_assert(context, optimiser, Z3_mk_or(context, (uint)clause.Length, Array.ConvertAll(clause, Term)));
        }

        nint objective = Z3_mk_string_symbol(context, "cost");
        foreach ((int literal, long weight) in formula.Soft)
        {
            _ = Z3_optimize_assert_soft(context, optimiser, Term(literal), weight.ToString(CultureInfo.InvariantCulture), objective);
        }

        return variables;
    }

    private static void Limit(nint context, nint optimiser, double budget)
    {
        nint parameters = Z3_mk_params(context);
        Z3_params_inc_ref(context, parameters);
        Z3_params_set_uint(
            context,
            parameters,
            Z3_mk_string_symbol(context, "rlimit"),
            (uint)Math.Clamp(budget * ResourcesPerUnit, 1, uint.MaxValue)
        );

        // Left on, Z3 would take the program's Ctrl-C for itself during a solve.
        Z3_params_set_bool(context, parameters, Z3_mk_string_symbol(context, "ctrl_c"), 0);
        Z3_optimize_set_params(context, optimiser, parameters);
        Z3_params_dec_ref(context, parameters);
    }

    private static bool Check(nint context, nint optimiser)
    {
        try
        {
            return Z3_optimize_check(context, optimiser, 0, []) == (int)Z3_lbool.Z3_L_TRUE;
        }
        catch (Z3Exception)
        {
            // Some of Z3's stages report an exhausted budget as an error.
            return false;
        }
    }

    private static bool[]? ReadModel(nint context, nint optimiser, nint[] variables)
    {
        try
        {
            nint model = Z3_optimize_get_model(context, optimiser);
            Z3_model_inc_ref(context, model);
            bool[] values = Array.ConvertAll(variables, variable =>
                Z3_model_get_const_interp(context, model, Z3_get_app_decl(context, variable)) is not 0 and var value
                && Z3_get_bool_value(context, value) == (int)Z3_lbool.Z3_L_TRUE
            );
            Z3_model_dec_ref(context, model);
            return values;
        }
        catch (Z3Exception)
        {
            // A search that was cut short may have no model yet.
            return null;
        }
    }
}
