using System.Collections.Immutable;

namespace Relational.Syntax;

// What is known of each variable in scope, and of where it is used.
internal sealed partial class TypeBinder
{
    /// <summary>
    /// What lies between the root of a type and a part of it. They are counts, so that what lies between a binder and
    /// a use is the difference of two positions.
    /// </summary>
    /// <param name="Mixtures">Alias parameters that are both positive and negative.</param>
    private readonly record struct Position(int Negations, int Mixtures, int Arrows, int Subtractions)
    {
        private const ParameterUse Both = ParameterUse.Positive | ParameterUse.Negative;

        public Position Negated() => this with { Negations = Negations + 1 };

        public Position Subtracted() => this with { Subtractions = Subtractions + 1 };

        public Position Through(ParameterUse uses)
        {
            var inner = (uses & Both) switch
            {
                ParameterUse.None => this with { Arrows = Arrows + 1 },
                ParameterUse.Negative => Negated(),
                Both => this with { Mixtures = Mixtures + 1 },
                _ => this,
            };
            return uses.HasFlag(ParameterUse.Subtracted) ? inner.Subtracted() : inner;
        }

        public ParameterUse RelativeTo(Position binder)
        {
            var polarity = Arrows > binder.Arrows ? ParameterUse.None
                : Mixtures > binder.Mixtures ? Both
                : (Negations - binder.Negations) % 2 == 0 ? ParameterUse.Positive
                : ParameterUse.Negative;
            return Subtractions > binder.Subtractions ? polarity | ParameterUse.Subtracted : polarity;
        }
    }

    private sealed class Variable(string name, Role role, Position binder)
    {
        public string Name { get; } = name;

        public Role Role { get; } = role;

        public Position Binder { get; } = binder;

        /// <summary>For an alias inside its own body, the only arguments that it may take.</summary>
        public ImmutableArray<Variable> Parameters { get; init; } = [];

        /// <summary>For a variable of an <c>ALL</c>, those of them that stand for values after all.</summary>
        public Lazy<HashSet<string>>? Values { get; init; }

        public bool IsAlias { get; init; }

        public bool IsGreatest { get; init; }

        public ParameterUse Use { get; set; }

        public int LastUse { get; set; }

        public TextSpan? SubtractedAt { get; set; }
    }
}
