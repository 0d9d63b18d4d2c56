using System.Collections.Immutable;
using Relational.Diagnostics;

namespace Relational.Syntax;

// The declarations of aliases, and their uses.
internal sealed partial class TypeBinder
{
    /// <summary>Binds one alias, or several that are mutually recursive. Those share their parameters.</summary>
    /// <param name="scopes">What each of them sees.</param>
    /// <param name="memberOf">Which of them a name in a given one refers to; null or negative for none.</param>
    public Alias[] Bind(TypeDeclaration[] group, Scope[] scopes, Func<string, int, int?> memberOf)
    {
        var functionsBefore = _functionsSeen;
        var members = Array.ConvertAll(group, alias => new Variable(alias.Name.Text, Role.Recursion, default)
        {
            IsAlias = true,
            Parameters = [.. alias.Parameters.Select(name => new Variable(name.Text, Role.Parameter, default))],
        });
        for (var at = 0; at < group.Length; at++)
        {
            context.Scope = scopes[at];
            _alias = members[at];
            _findMember = name => memberOf(name, at) is { } member and >= 0 ? members[member] : null;
            _variables.Add(_alias.Name, _alias, 0);
            foreach (var (parameter, variable) in group[at].Parameters.Zip(_alias.Parameters))
            {
                Declare(parameter, variable, mark: 1);
            }

            Visit(group[at].Body, default);
            _variables.Truncate(0);
        }

        _findMember = null;
        var uses = new ParameterUse[members.Max(member => member.Parameters.Length)];
        foreach (var member in members)
        {
            CheckSubtraction(member, functionsBefore, member.Parameters.Where(parameter => parameter.LastUse > 0));
            for (var at = 0; at < member.Parameters.Length; at++)
            {
                uses[at] |= member.Parameters[at].Use;
            }
        }

        var aliases = new Alias[group.Length];
        for (var at = 0; at < group.Length; at++)
        {
            aliases[at] = new Alias(group[at], scopes[at], context.Source)
            {
                IsInvalid = context.IsInvalid,
                HoldsFunctions = _functionsSeen > functionsBefore,
                ParameterUses = [.. uses],
                Group = group.Length > 1 ? aliases : [],
            };
        }

        return aliases;
    }

    private void CheckArguments(NamedType use, Variable variable)
    {
        if (use.Arguments.Length != variable.Parameters.Length)
        {
            ReportArity(use, variable.Parameters.Length);
        }
        else if (variable.IsAlias && !AreOwnParameters(use.Arguments))
        {
            var own = string.Join(", ", _alias!.Parameters.Select(parameter => parameter.Name));
            var isSelf = variable == _alias;
            context.Report(
                DiagnosticCodes.IrregularRecursion,
                $"`{_alias.Name}` mentions {(isSelf ? "itself" : $"`{use.Name}`")} "
                    + "with arguments other than its own parameters",
                use.Span,
                isSelf
                    ? $"inside its definition it can only be `{use.Name}({own})`"
                    : "types that are mutually recursive take the same parameters, and pass them on in order");
        }
    }

    private bool AreOwnParameters(ImmutableArray<TypeExpr> arguments) => arguments
        .Select(argument => argument is NamedType(var name, []) ? _variables.Find(name) : null)
        .SequenceEqual(_alias!.Parameters);

    private void VisitAlias(NamedType use, Position position)
    {
        var alias = context.Scope.FindType(use.Name);
        if (alias is null)
        {
            var aliases = context.Scope.Types.Select(type => type.Declaration.Name.Text);
            var candidates = _variables.Names.Concat(aliases).Concat(Predeclared.TypeNames).Concat(["TOP", "BOT"]);
            context.ReportUnbound(use.Name, isType: true, use.Span, candidates);
        }
        else if (alias.IsInvalid)
        {
            context.IsInvalid = true;
        }
        else if (alias.Declaration.Parameters.Length != use.Arguments.Length)
        {
            ReportArity(use, alias.Declaration.Parameters.Length);
        }
        else
        {
            if (alias.HoldsFunctions)
            {
                position = MeetFunction($"`{use.Name}`, which holds an arrow or an `ALL`", use.Span, position);
            }

            foreach (var (argument, uses) in use.Arguments.Zip(alias.ParameterUses))
            {
                Visit(argument, position.Through(uses));
            }

            return;
        }

        VisitChildren(use, position.Through(ParameterUse.None));
    }

    private void ReportArity(NamedType use, int expected)
    {
        var takes = expected switch { 0 => "no arguments", 1 => "1 argument", _ => $"{expected} arguments" };
        var help = expected == 1 && use.Arguments.Length > 1 ? $"for a pair, write `{use.Name}((A, B))`" : null;
        context.Report(
            DiagnosticCodes.AliasArity,
            $"`{use.Name}` takes {takes}, but is given {use.Arguments.Length}",
            use.Span,
            help);
    }
}
