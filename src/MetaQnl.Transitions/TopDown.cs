using System.Numerics;
using System.Runtime.CompilerServices;
using MetaQnl.Language;

namespace MetaQnl.Transitions;

/// <summary>
/// Top-down LF1T for one head. It holds the minimal bodies that no anti-rule so far has refuted, and specialises those that the next
/// one refutes by one literal each. An anti-rule is the set of literals that may hold while the head does not follow.
/// </summary>
internal sealed class TopDown
{
    private readonly int[] _variableOf;
    private readonly BitRows _siblings;
    private readonly BitRows _refuted;
    private readonly int _mostRules;
    private readonly List<int>[] _nearMisses;

    /// <param name="variableOf">By literal. A body has at most one literal of each variable.</param>
    public TopDown(int[] variableOf, int mostRules)
    {
        (_variableOf, _mostRules) = (variableOf, mostRules);
        (Bodies, _refuted, _siblings) = (new(variableOf.Length), new(variableOf.Length), new(variableOf.Length));
        _nearMisses = [.. variableOf.Select(_ => new List<int>())];
        Bodies.Add();
        for (int literal = 0; literal < variableOf.Length; literal++)
        {
            BitRows.Flip(variableOf[literal] == _siblings.Count ? _siblings.Add() : _siblings[variableOf[literal]], literal);
        }
    }

    public BitRows Bodies { get; }

    /// <summary>False once there are more bodies than the limit.</summary>
    [MethodImpl(Jit.Hot)]
    public bool Refute(ReadOnlySpan<ulong> antiRule)
    {
        (_refuted.Count, int kept) = (0, 0);
        for (int body = 0; body < Bodies.Count; body++)
        {
            if (BitRows.IsSubset(Bodies[body], antiRule))
            {
                _refuted.Add(Bodies[body]);
            }
            else if (kept++ != body)
            {
                Bodies[body].CopyTo(Bodies[kept - 1]);
            }
        }

        Bodies.Count = kept;
        if (_refuted.Count > 0)
        {
            FindNearMisses(antiRule);
        }

        for (int literal = 0; _refuted.Count > 0 && literal < _variableOf.Length && Bodies.Count <= _mostRules; literal++)
        {
            for (int body = 0; !BitRows.Has(antiRule, literal) && body < _refuted.Count; body++)
            {
                Specialise(_refuted[body], literal);
            }
        }

        return Bodies.Count <= _mostRules;
    }

    /// <summary>
    /// A specialisation has just one literal outside the anti-rule, so only a body with just that one outside can subsume it.
    /// </summary>
    [MethodImpl(Jit.Hot)]
    private void FindNearMisses(ReadOnlySpan<ulong> antiRule)
    {
        Array.ForEach(_nearMisses, bodies => bodies.Clear());
        for (int body = 0; body < Bodies.Count; body++)
        {
            (int outside, int literal) = (0, 0);
            for (int word = 0; word < antiRule.Length; word++)
            {
                ulong bits = Bodies[body][word] & ~antiRule[word];
                (outside, literal) = (
                    outside + BitOperations.PopCount(bits),
                    bits == 0 ? literal : (64 * word) + BitOperations.TrailingZeroCount(bits)
                );
            }

            if (outside == 1)
            {
                _nearMisses[literal].Add(body);
            }
        }
    }

    [MethodImpl(Jit.Hot)]
    private void Specialise(Span<ulong> body, int literal)
    {
        ReadOnlySpan<ulong> siblings = _siblings[_variableOf[literal]];
        for (int word = 0; word < body.Length; word++)
        {
            if ((body[word] & siblings[word]) != 0)
            {
                return;
            }
        }

        BitRows.Flip(body, literal);
        bool isSubsumed = false;
        foreach (int other in _nearMisses[literal])
        {
            if (isSubsumed = BitRows.IsSubset(Bodies[other], body))
            {
                break;
            }
        }

        if (!isSubsumed)
        {
            Bodies.Add(body);
        }

        BitRows.Flip(body, literal);
    }
}
