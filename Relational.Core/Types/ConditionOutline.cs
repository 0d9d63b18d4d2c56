using Relational.Kernel;
using Relational.Language;

namespace Relational.Types;

/// <summary>A word that stands between, or after, the parts of a <see cref="ConditionOutline"/>.</summary>
internal sealed class Connective(string text) : Symbol(Kind.Call, Contents.Call)
{
    public static readonly Connective And = new(" && ");
    public static readonly Connective Or = new(" || ");

    public string Text { get; } = text;
}

/// <summary>
/// A condition as one tree of calls, for a message. Its terms are made by no <see cref="Terms"/>, and are good for
/// nothing but <see cref="TermText"/>.
/// </summary>
internal static class ConditionOutline
{
    /// <summary>Null if it has a match that is not a projection, <c>&amp;&amp;</c>, <c>||</c> or <c>!</c>.</summary>
    public static Term? Of(Bound condition)
    {
        var (start, frame) = condition.EnterCondition();
        return Of(condition.ConditionOf()!, start, frame);
    }

    private static Term? Of(Function function, Block block, Term[] frame)
    {
        foreach (var call in block.Calls)
        {
            var (callee, argument) = (Filled(call.Callee, frame), Filled(call.Argument, frame));
            var result = callee.Head is Function { IsNamed: false, IsLoop: false } local && local.Outer == function
                ? Of(local, local.Body, local.NewFrame(callee.Arguments, argument))
                : new Term(0, Symbol.Call, [callee, argument]);
            if (result is null)
            {
                return null;
            }

            frame[call.Result] = result;
        }

        var value = Filled(block.Value, frame);
        switch (block.Arms)
        {
            case []:
                return value;
            case [{ Pattern: { Head: Label { Kind: Kind.Field } label, Arguments: [{ Kind: Kind.Slot } slot] } } arm]:
                frame[slot.Index] = new Term(0, new Connective($".{label.Text}"), [value]);
                return Of(function, arm.Body, frame);
            case [var yes, var no] when Is(yes.Pattern, true) && Is(no.Pattern, false):
                return Choice(value, Of(function, yes.Body, frame), Of(function, no.Body, frame));
            default:
                return null;
        }
    }

    private static Term? Choice(Term test, Term? yes, Term? no)
    {
        if (yes is null || no is null)
        {
            return null;
        }

        if (Is(yes, false) && Is(no, true))
        {
            return new Term(0, new Connective(" == "), [test, yes]);
        }

        return Is(no, false) ? new Term(0, Connective.And, [test, yes])
            : Is(yes, true) ? new Term(0, Connective.Or, [test, no])
            : null;
    }

    private static bool Is(Term value, bool truth) => value.IsTag(Notation.Truth(truth)) && value[0].Kind == Kind.Unit;

    private static Term Filled(Term template, Term[] frame) =>
        template.Kind == Kind.Slot ? frame[template.Index]
        : template.Has(Contents.Slot)
            ? new Term(0, template.Head, [.. template.Arguments.Select(part => Filled(part, frame))])
        : template;
}
