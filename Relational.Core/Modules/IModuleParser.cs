using System.Collections.Immutable;
using Relational.Diagnostics;
using Relational.Syntax;

namespace Relational.Modules;

/// <summary>A file's syntax, with the errors and warnings of reading and parsing it.</summary>
internal sealed record ParsedModule(ModuleSyntax Syntax, ImmutableArray<Diagnostic> Diagnostics)
{
    public bool HasErrors => Diagnostics.Errors().Any();
}

/// <summary>The parser, which lives in an assembly that depends on this one. Any thread may call it.</summary>
internal interface IModuleParser
{
    ParsedModule Parse(SourceText source);

    /// <summary>The tokens, in order. Texts with the same tokens mean the same.</summary>
    TextSpan[] Tokenize(SourceText source);
}
