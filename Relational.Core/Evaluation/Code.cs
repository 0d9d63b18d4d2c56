using System.Collections.Immutable;
using System.Runtime.InteropServices;
using Relational.Language;

namespace Relational.Evaluation;

/// <summary>The values of the local names in scope, innermost first.</summary>
internal sealed class Locals(Value value, Locals? outer)
{
    /// <summary>Set a second time only to tie the knot of a loop.</summary>
    public Value Value { get; set; } = value;

    public Locals? Outer { get; } = outer;
}

/// <summary>What a loop's variable stands for when its body is not a function: the body is run at each use.</summary>
internal sealed class LoopThunk(Code body) : Value(1)
{
    public Code Body { get; } = body;
}

/// <summary>An expression, made ready to run.</summary>
/// <param name="height">The height of the code if it only builds a value from names; otherwise zero.</param>
internal abstract class Code(int height = 0)
{
    // Low enough that building such a value by plain recursion is safe on any stack.
    private const int TallestImmediate = 12;

    public int Height { get; } = height;

    public bool IsImmediate => Height > 0;

    /// <summary>The value, if it can be had without taking a step.</summary>
    public virtual Value? Peek(Locals? locals) => null;

    protected static int HeightAbove(params ReadOnlySpan<Code> parts)
    {
        var tallest = 0;
        foreach (var part in parts)
        {
            if (!part.IsImmediate || part.Height == TallestImmediate)
            {
                return 0;
            }

            tallest = Math.Max(tallest, part.Height);
        }

        return tallest + 1;
    }
}

internal sealed class ConstantCode(Value value) : Code(1)
{
    public Value Value { get; } = value;

    public override Value Peek(Locals? locals) => Value;
}

internal sealed class LocalCode(int index) : Code(1)
{
    public Locals Find(Locals? locals)
    {
        for (var skipped = 0; skipped < index; skipped++)
        {
            locals = locals!.Outer;
        }

        return locals!;
    }

    public override Value? Peek(Locals? locals) => Find(locals).Value is var value and not LoopThunk ? value : null;
}

internal sealed class GlobalCode(Global target, Place place) : Code
{
    public Global Target { get; } = target;

    public Place Place { get; } = place;
}

internal sealed class TagCode(string tag, Code body) : Code(HeightAbove(body))
{
    public string Tag { get; } = tag;

    public Code Body { get; } = body;

    // To tag a long integer may copy it, which costs steps.
    public override Value? Peek(Locals? locals) =>
        IsImmediate && Body.Peek(locals) is { } value and not IntegerValue { Size: > 1 }
            ? Values.Tag(Tag, value)
            : null;
}

internal sealed class PairCode(Code left, Code right) : Code(HeightAbove(left, right))
{
    public Code Left { get; } = left;

    public Code Right { get; } = right;

    public override Value? Peek(Locals? locals) =>
        IsImmediate && Left.Peek(locals) is { } first && Right.Peek(locals) is { } second
            ? new PairValue(first, second)
            : null;
}

/// <summary>A record or, with no <paramref name="labels"/>, a list.</summary>
internal sealed class CollectionCode(ImmutableArray<Code> parts, ImmutableArray<string>? labels) : Code
{
    public ImmutableArray<Code> Parts { get; } = parts;

    public Value Build(Value[] values) => labels is { } names
        ? RecordValue.Create(names, ImmutableCollectionsMarshal.AsImmutableArray(values))
        : Values.List(values);
}

internal readonly record struct PathCode(Matcher Pattern, Code? Guard, Code Body, Place? GuardPlace);

internal sealed class FunctionCode(ImmutableArray<PathCode> paths, Place place) : Code(1)
{
    public ImmutableArray<PathCode> Paths { get; } = paths;

    public Place Place { get; } = place;

    public override Value Peek(Locals? locals) => new Closure(this, locals);
}

/// <summary>Code that evaluates an operand and then takes a step that may be stuck.</summary>
internal abstract class StepCode(Code operand, Place place) : Code
{
    public Code Operand { get; } = operand;

    public Place Place { get; } = place;
}

internal sealed class CallCode(Code function, Code argument, Place place) : StepCode(function, place)
{
    public Code Argument { get; } = argument;

    /// <summary>A call inside the prelude is in no file, so it is left out of reports.</summary>
    public bool IsReported { get; } = Prelude.Owning(place.Source) is null;
}

/// <summary>A <c>let</c>, an <c>if</c>, or a call of a function that is written in place.</summary>
internal sealed class MatchCode(Code subject, FunctionCode function, Place place) : StepCode(subject, place)
{
    public FunctionCode Function { get; } = function;
}

internal sealed class ProjectionCode(Code record, string label, Place place) : StepCode(record, place)
{
    public string Label { get; } = label;

    public Head Head { get; } = Head.OfRecord([label]);
}

internal sealed class LoopCode(Code body, Place place) : StepCode(body, place);

internal sealed class OperationCode(Primitive primitive, Code left, Code right, Place place) : StepCode(left, place)
{
    public Primitive Primitive { get; } = primitive;

    public Code Right { get; } = right;
}

internal sealed class StopCode(Code reason, Place place) : StepCode(reason, place);
