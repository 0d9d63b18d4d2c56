using Relational.Kernel;
using Relational.Language;
using Relational.Types;

namespace Relational.Tests.Printing.Exact;

internal enum Ending
{
    Returned,
    Stuck,
    OutOfSteps,
    Failed,

    /// <summary>It looked into a value that is not known.</summary>
    Blocked,
}

/// <summary>
/// Runs the trees of functions on known values, with no help from the engine. An opaque function returns its argument,
/// which is one thing that it could do, and the same thing on both sides of a comparison.
/// </summary>
internal sealed class TreeRunner(Terms terms)
{
    private const int Steps = 1500;
    private const int LargestValue = 5000;

    private int steps;
    private Ending ending;

    public (Ending Ending, Term? Value) Run(Term term)
    {
        (steps, ending) = (Steps, Ending.Returned);
        var value = Evaluate(term, []);
        return (ending, value);
    }

    private Term? Stop(Ending why)
    {
        ending = why;
        return null;
    }

    private Term? Evaluate(Term template, Term[] frame)
    {
        if (!template.Has(Contents.Slot | Contents.Call))
        {
            return template;
        }

        if (template.Kind == Kind.Slot)
        {
            return frame[template.Index] ?? throw new InvalidOperationException("a slot is used before it is filled");
        }

        var parts = new Term[template.Arguments.Length];
        for (var index = 0; index < parts.Length; index++)
        {
            if ((parts[index] = Evaluate(template[index], frame)!) is null)
            {
                return null;
            }
        }

        return template.Kind == Kind.Call ? Apply(parts[0], parts[1]) : terms.Make(template.Head, parts);
    }

    private Term? Apply(Term callee, Term argument)
    {
        if (--steps < 0 || (argument.Size > LargestValue && !argument.Has(Contents.Closure | Contents.Opaque)))
        {
            return Stop(Ending.OutOfSteps);
        }

        if (callee.AsOperator() is { } primitive)
        {
            return Operate(primitive, argument[0], argument[1]);
        }

        if ((callee.Head as Function)?.Predeclared == Prelude.Fail)
        {
            return Stop(Ending.Failed);
        }

        if (callee.Head is not Function function)
        {
            return callee.IsConstructed ? Stop(Ending.Stuck) : argument;
        }

        var frame = function.NewFrame(callee.Arguments, argument);
        for (var block = function.Body; ;)
        {
            foreach (var call in block.Calls)
            {
                if ((frame[call.Result] = Evaluate(terms.Call(call.Callee, call.Argument), frame)!) is null)
                {
                    return null;
                }
            }

            var value = Evaluate(block.Value, frame);
            if (value is null || block.Returns)
            {
                return value;
            }

            var (arm, matches) = block.Arms.Select(each => (each, Matches(value, each.Pattern, frame)))
                .FirstOrDefault(each => each.Item2 != false, (null!, false));
            if (matches != true)
            {
                return Stop(matches is null ? Ending.Blocked : Ending.Stuck);
            }

            block = arm.Body;
        }
    }

    private Term? Operate(Primitive primitive, Term left, Term right)
    {
        if (primitive.Kind == PrimitiveKind.SetField)
        {
            var label = terms.FieldLabel(primitive.Label);
            var others = terms.LabelsOf(left.Head).Zip(left.Arguments).Where(field => field.First != label);
            return !left.IsConstructed || left.Head is RecordSymbol { IsOpen: true } ? Stop(Ending.Blocked)
                : left.Kind is Kind.Pair or Kind.Record ? terms.Record(others.Append((label, right)))
                : Stop(Ending.Stuck);
        }

        var both = terms.Pair(left, right);
        if (both.Has(Contents.Opaque | Contents.Closure))
        {
            return Stop(both.Has(Contents.Opaque) ? Ending.Blocked : Ending.Stuck);
        }

        var result = terms.Calculated(primitive, left, right);
        return result is null ? Stop(Ending.OutOfSteps) : result == terms.Bottom ? Stop(Ending.Stuck) : result;
    }

    private bool? Matches(Term value, Term pattern, Term[] frame)
    {
        switch (pattern.Kind)
        {
            case Kind.Slot:
                frame[pattern.Index] = value;
                return true;
            case Kind.Top:
                return true;
            case Kind.Intersection:
                Assert.All(pattern.Arguments, member => Assert.True(member.Kind is Kind.Field or Kind.Slot));
                return pattern.Arguments.Aggregate((bool?)true, (all, field) => all & Matches(value, field, frame));
            case Kind.Field when terms.FieldIndex(value.Head, pattern.Head) is >= 0 and var index:
                return Matches(value[index], pattern[0], frame);
            case var _ when !value.IsConstructed:
            case Kind.Field or Kind.Pair when value.Head is RecordSymbol { IsOpen: true }:
                return null;
            case Kind.Tag when value.Number is not null && pattern.Number is not null:
                return value == pattern;
            default:
                return value.Head != pattern.Head ? false
                    : value.Arguments.Zip(pattern.Arguments)
                        .Aggregate((bool?)true, (all, part) => all & Matches(part.First, part.Second, frame));
        }
    }
}
