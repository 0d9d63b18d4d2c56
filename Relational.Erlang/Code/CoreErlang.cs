using System.Collections.Immutable;
using System.Diagnostics;

namespace Relational.Erlang;

/// <summary>An expression or a pattern of Core Erlang, as OTP's compiler makes it.</summary>
internal abstract record CoreErlang
{
    private CoreErlang() { }

    public IEnumerable<CoreErlang> Parts() =>
        this switch
        {
            Variable or FunctionName or Literal or Unknown => [],
            Cons cons => [cons.Head, cons.Tail],
            Tuple tuple => tuple.Items,
            Several several => several.Items,
            Alias alias => [alias.Name, alias.Pattern],
            Map map => [map.Subject, .. map.Entries.SelectMany(entry => new[] { entry.Key, entry.Value })],
            Binary binary => binary.Segments.SelectMany(segment => new[] { segment.Value, segment.Size }),
            Fun fun => [fun.Body],
            Let let => [let.Value, let.Body],
            LetRec let => [.. let.Functions.Select(function => function.Fun), let.Body],
            Case choice =>
            [
                choice.Subject,
                .. choice.Clauses.SelectMany(clause => clause.Patterns.Add(clause.Guard).Add(clause.Body)),
            ],
            Apply apply => [apply.Callee, .. apply.Arguments],
            Call call => call.Arguments,
            DynamicCall call => [call.Module, call.Name, .. call.Arguments],
            Primop primop => primop.Arguments,
            Try attempt => [attempt.Subject, attempt.Body, attempt.Handler],
            Catch attempt => [attempt.Body],
            _ => throw new UnreachableException(),
        };

    public IEnumerable<CoreErlang> Descendants()
    {
        var pending = new Stack<CoreErlang>([this]);
        while (pending.TryPop(out var next))
        {
            yield return next;
            foreach (var part in next.Parts())
            {
                pending.Push(part);
            }
        }
    }

    public sealed record Variable(string Name) : CoreErlang;

    /// <summary>A function of an enclosing <c>letrec</c>. One of the module is a <see cref="Call"/>.</summary>
    public sealed record FunctionName(string Name, int Arity) : CoreErlang;

    public sealed record Literal(ErlangTerm Value) : CoreErlang;

    public sealed record Cons(CoreErlang Head, CoreErlang Tail) : CoreErlang;

    public sealed record Tuple(ImmutableArray<CoreErlang> Items) : CoreErlang;

    /// <summary>Any number of values at once, for a <c>let</c> or a <c>case</c> to take apart.</summary>
    public sealed record Several(ImmutableArray<CoreErlang> Items) : CoreErlang;

    public sealed record Alias(Variable Name, CoreErlang Pattern) : CoreErlang;

    public sealed record Map(CoreErlang Subject, ImmutableArray<MapEntry> Entries) : CoreErlang;

    public sealed record Binary(ImmutableArray<Segment> Segments) : CoreErlang;

    public sealed record Fun(ImmutableArray<string> Parameters, CoreErlang Body) : CoreErlang
    {
        /// <summary>The function that it was written as the name of, if it was.</summary>
        public FunctionId? Named { get; init; }
    }

    /// <summary>With no variable, the value is dropped.</summary>
    public sealed record Let(ImmutableArray<string> Variables, CoreErlang Value, CoreErlang Body) : CoreErlang;

    public sealed record LetRec(ImmutableArray<(FunctionName Name, Fun Fun)> Functions, CoreErlang Body) : CoreErlang;

    public sealed record Case(CoreErlang Subject, ImmutableArray<CaseClause> Clauses) : CoreErlang;

    public sealed record Apply(CoreErlang Callee, ImmutableArray<CoreErlang> Arguments) : CoreErlang;

    /// <param name="IsLocal">It does not name the module, and so needs no export.</param>
    public sealed record Call(FunctionId Function, ImmutableArray<CoreErlang> Arguments, int Line, bool IsLocal = false)
        : CoreErlang;

    public sealed record DynamicCall(CoreErlang Module, CoreErlang Name, ImmutableArray<CoreErlang> Arguments, int Line)
        : CoreErlang;

    public sealed record Primop(string Name, ImmutableArray<CoreErlang> Arguments, int Line) : CoreErlang;

    /// <param name="Caught">The class, the reason and, outside a guard, the raw stack trace.</param>
    public sealed record Try(
        CoreErlang Subject,
        ImmutableArray<string> Variables,
        CoreErlang Body,
        ImmutableArray<string> Caught,
        CoreErlang Handler
    ) : CoreErlang;

    public sealed record Catch(CoreErlang Body) : CoreErlang;

    /// <summary>A form of a later OTP.</summary>
    public sealed record Unknown(string Kind, int Line) : CoreErlang;
}

internal sealed record CaseClause(ImmutableArray<CoreErlang> Patterns, CoreErlang Guard, CoreErlang Body);

/// <param name="IsExact">It is written <c>:=</c>.</param>
internal sealed record MapEntry(bool IsExact, CoreErlang Key, CoreErlang Value);

/// <summary>One part of a binary. Its size is the atom <c>all</c> or <c>undefined</c> where none is written.</summary>
internal sealed record Segment(CoreErlang Value, CoreErlang Size, int Unit, string Type, ImmutableArray<string> Flags)
{
    public bool TakesAll => Size is CoreErlang.Literal(ErlangTerm.Atom("all"));

    /// <summary>The same for segments that read or write bits in the same way.</summary>
    public string Format => $"{Type} {Unit} {string.Join(' ', Flags)}";
}
