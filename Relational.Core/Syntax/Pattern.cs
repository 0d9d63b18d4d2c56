using System.Collections.Immutable;
using System.Numerics;

namespace Relational.Syntax;

/// <summary>A pattern of a function path or a local <c>let</c>.</summary>
public abstract record Pattern : SyntaxNode;

/// <summary>Matches anything and names it.</summary>
public sealed record NamePattern(string Name) : Pattern;

/// <summary><c>_</c></summary>
public sealed record WildcardPattern : Pattern;

/// <summary><c>@</c></summary>
public sealed record UnitPattern : Pattern;

/// <summary>A numeral, short for nested tags.</summary>
public sealed record NumeralPattern(int Value) : Pattern;

/// <summary><c>&lt;tag&gt; body</c></summary>
public sealed record TagPattern(string Tag, Pattern Body) : Pattern;

/// <summary>Matches a record with exactly the fields <c>left</c> and <c>right</c>.</summary>
public sealed record PairPattern(Pattern Left, Pattern Right) : Pattern;

/// <summary><c>[a, b]</c></summary>
public sealed record ListPattern(ImmutableArray<Pattern> Items) : Pattern;

/// <summary>Matches any record that has these fields; with none, any value.</summary>
public sealed record RecordPattern(ImmutableArray<Field<Pattern>> Fields) : Pattern;

/// <summary>An integer of any size. The parser gives a <see cref="NumeralPattern"/> for one that fits there.</summary>
public sealed record IntegerPattern(BigInteger Value) : Pattern;

/// <summary>Matches exactly this text.</summary>
public sealed record TextPattern(string Value) : Pattern;

/// <summary><c>head :: tail</c>, short for <c>&lt;cons&gt;(head, tail)</c>.</summary>
public sealed record ConsPattern(Pattern Head, Pattern Tail) : Pattern;

/// <summary><c>p | q</c>. All alternatives bind the same names, and the first that matches binds them.</summary>
public sealed record OrPattern(ImmutableArray<Pattern> Alternatives) : Pattern;

/// <summary><c>body as name</c></summary>
public sealed record AsPattern(Pattern Body, Identifier Name) : Pattern;
