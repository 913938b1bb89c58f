using System.Runtime.InteropServices;

namespace MetaQnl.Language;

/// <summary>Operations on runs of tokens.</summary>
internal static class Phrases
{
    extension(ReadOnlySpan<Token> tokens)
    {
        public bool IsConcrete => tokens.AsInts().IndexOfAnyInRange(int.MinValue, -1) < 0;

        /// <summary>One more than the highest variable index.</summary>
        public int VariableCount
        {
            get
            {
                int count = 0;
                foreach (Token token in tokens)
                {
                    count = Math.Max(count, token.VariableIndex + 1);
                }

                return count;
            }
        }

        /// <summary>One bit for each variable that occurs.</summary>
        public uint VariableSet
        {
            get
            {
                uint set = 0;
                foreach (Token token in tokens)
                {
                    set |= token.IsVariable ? 1u << token.VariableIndex : 0;
                }

                return set;
            }
        }

        /// <summary>A Bloom filter of the words and symbols. A pattern can only match text that has all of its bits.</summary>
        public ulong Signature
        {
            get
            {
                ulong bits = 0;
                foreach (Token token in tokens)
                {
                    bits |= token.IsVariable ? 0 : 1UL << token.VocabularyIndex;
                }

                return bits;
            }
        }

        public ReadOnlySpan<int> AsInts() => MemoryMarshal.Cast<Token, int>(tokens);

        public bool Same(ReadOnlySpan<Token> other) => tokens.AsInts().SequenceEqual(other.AsInts());

        public int Find(ReadOnlySpan<Token> phrase) => tokens.AsInts().IndexOf(phrase.AsInts());

        public int Find(Token token) => tokens.AsInts().IndexOf((int)token);

        /// <summary>Where the first special symbol stands, or the length if there is none.</summary>
        public int SegmentLength()
        {
            int length = 0;
            while (length < tokens.Length && !tokens[length].IsSpecial)
            {
                length++;
            }

            return length;
        }

        /// <summary>The same in every process, unlike <see cref="HashCode"/>, so it can key stored and routed work.</summary>
        public ulong StableHash()
        {
            ulong hash = (ulong)tokens.Length;
            foreach (Token token in tokens)
            {
                hash = Mix(hash, (uint)token);
            }

            return hash;
        }

        /// <summary>A copy whose variables are numbered in the order in which they first occur.</summary>
        public Token[] Renumbered()
        {
            Token[] copy = [.. tokens];
            if (!tokens.IsConcrete)
            {
                var numbers = new int[tokens.VariableCount];
                int used = 0;
                foreach (ref Token token in copy.AsSpan())
                {
                    if (token.IsVariable)
                    {
                        ref int number = ref numbers[token.VariableIndex];
                        number = number == 0 ? ++used : number;
                        token = Tokens.Variable(number - 1);
                    }
                }
            }

            return copy;
        }
    }

    public static ulong Mix(ulong hash, ulong value)
    {
        ulong high = Math.BigMul(hash ^ value ^ 0x2D35_8DCC_AA6C_78A5, 0x9E37_79B9_7F4A_7C15, out ulong low);
        return (high ^ low) + hash;
    }

    /// <summary>Orders by length, then token by token, with variables in index order before words.</summary>
    public static int Compare(ReadOnlySpan<Token> left, ReadOnlySpan<Token> right)
    {
        if (left.Length != right.Length)
        {
            return left.Length.CompareTo(right.Length);
        }

        int at = left.AsInts().CommonPrefixLength(right.AsInts());
        return at == left.Length ? 0
            : left[at].IsVariable && right[at].IsVariable ? left[at].VariableIndex.CompareTo(right[at].VariableIndex)
            : ((int)left[at]).CompareTo((int)right[at]);
    }
}
