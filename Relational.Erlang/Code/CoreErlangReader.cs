using System.Collections.Immutable;

namespace Relational.Erlang;

/// <summary>Reads the tuples that the VM's script makes of Core Erlang.</summary>
/// <param name="locals">The functions of the enclosing <c>letrec</c>s.</param>
internal sealed class CoreErlangReader(string module, ImmutableHashSet<CoreErlang.FunctionName> locals)
{
    public CoreErlang Read(ErlangTerm node)
    {
        var parts = node.Elements;
        return node.Label switch
        {
            "var" => new CoreErlang.Variable(NameOf(node)),
            "function" => ReadFunctionValue(FunctionNameOf(node)),
            "literal" => new CoreErlang.Literal(parts[1]),
            "cons" => new CoreErlang.Cons(Read(parts[1]), Read(parts[2])),
            "tuple" => new CoreErlang.Tuple(ReadAll(parts[1])),
            "values" when parts[1].Elements is [var only] => Read(only),
            "values" => new CoreErlang.Several(ReadAll(parts[1])),
            "alias" => new CoreErlang.Alias((CoreErlang.Variable)Read(parts[1]), Read(parts[2])),
            "map" => new CoreErlang.Map(Read(parts[1]), [.. parts[2].Elements.Select(ReadEntry)]),
            "binary" => new CoreErlang.Binary([.. parts[1].Elements.Select(ReadSegment)]),
            "fun" => new CoreErlang.Fun(NamesOf(parts[1]), Read(parts[2])),
            "let" => new CoreErlang.Let(NamesOf(parts[1]), Read(parts[2]), Read(parts[3])),
            "letrec" => ReadLetRec(parts[1].Elements, parts[2]),
            "case" => new CoreErlang.Case(Read(parts[1]), [.. parts[2].Elements.Select(ReadClause)]),
            "apply" => ReadApply(parts[1], ReadAll(parts[2])),
            "call" => ReadCall(Read(parts[2]), Read(parts[3]), ReadAll(parts[4]), parts[1].Number),
            "primop" when parts[2] is ErlangTerm.Atom name => new CoreErlang.Primop(
                name.Name,
                ReadAll(parts[3]),
                parts[1].Number
            ),
            "try" => new CoreErlang.Try(
                Read(parts[1]),
                NamesOf(parts[2]),
                Read(parts[3]),
                NamesOf(parts[4]),
                Read(parts[5])
            ),
            "catch" => new CoreErlang.Catch(Read(parts[1])),
            _ => new CoreErlang.Unknown(parts[2].ToString(), parts[1].Number),
        };
    }

    private static string NameOf(ErlangTerm variable) =>
        variable.Elements[1] is ErlangTerm.Atom atom ? atom.Name : $" {variable.Elements[1].Number}";

    private static ImmutableArray<string> NamesOf(ErlangTerm variables) => [.. variables.Elements.Select(NameOf)];

    private static CoreErlang.FunctionName FunctionNameOf(ErlangTerm node) =>
        new(node.Elements[1].AtomName, node.Elements[2].Number);

    private static CoreErlang.Fun Calling(FunctionId function, bool isLocal, int line)
    {
        ImmutableArray<string> names = [.. Enumerable.Range(0, function.Arity).Select(place => $" argument {place}")];
        var call = new CoreErlang.Call(
            function,
            [.. names.Select(name => new CoreErlang.Variable(name))],
            line,
            isLocal
        );
        return new CoreErlang.Fun(names, call) { Named = function };
    }

    private static CoreErlang ReadCall(
        CoreErlang target,
        CoreErlang name,
        ImmutableArray<CoreErlang> arguments,
        int line
    )
    {
        if (
            (target, name)
            is not
            (CoreErlang.Literal(ErlangTerm.Atom owner), CoreErlang.Literal(ErlangTerm.Atom called))
        )
        {
            return new CoreErlang.DynamicCall(target, name, arguments, line);
        }

        var constants = arguments.Select(argument => (argument as CoreErlang.Literal)?.Value).ToList();
        if (
            (owner.Name, called.Name) is ("erlang", "make_fun")
            && constants is [ErlangTerm.Atom(var of), ErlangTerm.Atom(var function), ErlangTerm.Integer(var arity)]
            && arity >= 0
            && arity <= byte.MaxValue
        )
        {
            return Calling(new FunctionId(of, function, (int)arity), isLocal: false, line);
        }

        return new CoreErlang.Call(new FunctionId(owner.Name, called.Name, arguments.Length), arguments, line);
    }

    private ImmutableArray<CoreErlang> ReadAll(ErlangTerm nodes) => [.. nodes.Elements.Select(Read)];

    private CoreErlang ReadFunctionValue(CoreErlang.FunctionName name) =>
        locals.Contains(name) ? name : Calling(new FunctionId(module, name.Name, name.Arity), isLocal: true, 0);

    private CoreErlang ReadApply(ErlangTerm callee, ImmutableArray<CoreErlang> arguments)
    {
        if (callee.Label == "function" && FunctionNameOf(callee) is var name && !locals.Contains(name))
        {
            return new CoreErlang.Call(new FunctionId(module, name.Name, name.Arity), arguments, 0, IsLocal: true);
        }

        return new CoreErlang.Apply(Read(callee), arguments);
    }

    private CoreErlang.LetRec ReadLetRec(ImmutableArray<ErlangTerm> definitions, ErlangTerm body)
    {
        var names = definitions.Select(definition => FunctionNameOf(definition.Elements[0])).ToList();
        var inner = new CoreErlangReader(module, locals.Union(names));
        var functions = definitions.Select(definition => (CoreErlang.Fun)inner.Read(definition.Elements[1]));
        return new CoreErlang.LetRec([.. names.Zip(functions)], inner.Read(body));
    }

    private CaseClause ReadClause(ErlangTerm clause) =>
        new(ReadAll(clause.Elements[0]), Read(clause.Elements[1]), Read(clause.Elements[2]));

    private MapEntry ReadEntry(ErlangTerm entry) =>
        new(entry.Label == "exact", Read(entry.Elements[1]), Read(entry.Elements[2]));

    private Segment ReadSegment(ErlangTerm segment)
    {
        var parts = segment.Elements;
        var unit = parts[2] is ErlangTerm.Integer ? parts[2].Number : 1;
        return new Segment(
            Read(parts[0]),
            Read(parts[1]),
            unit,
            parts[3].AtomName,
            [.. parts[4].Elements.Select(flag => $"{flag}")]
        );
    }
}
