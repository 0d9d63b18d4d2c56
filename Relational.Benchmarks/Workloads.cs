namespace Relational.Benchmarks;

/// <summary>One program, and the same in OCaml with polymorphic variants where OCaml can say it.</summary>
internal sealed record Workload(string Relational, string? OCaml);

/// <summary>Programs of any size, each family aimed at one way for a checker to blow up.</summary>
internal static class Workloads
{
    public static IReadOnlyDictionary<string, Func<int, Workload>> Families { get; } =
        new OrderedDictionary<string, Func<int, Workload>>
        {
            ["library"] = Library,
            ["annotated"] = Annotated,
            ["layers"] = Layers,
            ["tests"] = Tests,
            ["paths"] = Paths,
            ["fields"] = Fields,
        };

    /// <summary>
    /// The library family cut into files, each of which imports the one before. The last file is the root.
    /// </summary>
    public static IEnumerable<(string Name, string Text)> Project(int modules, int groupsEach) =>
        Enumerable.Range(0, modules).Select(module => (
            $"m{module}.rel",
            (module == 0 ? "" : $"import \"m{module - 1}.rel\"\n")
                + Lines(groupsEach, group => Group((module * groupsEach) + group))));

    /// <summary>
    /// Groups of ten list and tree functions. Each has its own numerals and converts the last group's.
    /// </summary>
    private static Workload Library(int size) => new(Lines(size, Group), Lines(size, OCamlGroup));

    /// <summary>The library with its ML type written on every function, in both languages.</summary>
    private static Workload Annotated(int size) => new(
        """
        type List(T) = [] | <cons>(T, List(T))
        type Tree(T) = <leaf> @ | <node>(Tree(T), T, Tree(T))
        type Bool = <true> @ | <false> @

        """ + Lines(size, AnnotatedGroup),
        """
        type 'a seq = [`Nil | `Cons of 'a * 'a seq]
        type 'a tree = [`Leaf | `Node of 'a tree * 'a * 'a tree]

        """ + Lines(size, AnnotatedOCamlGroup));

    /// <summary>Each function calls the one before twice, so inlining bodies or types is exponential.</summary>
    private static Workload Layers(int size) => new(
        $"""
        type Nat = 0 | <succ> Nat
        let f0 = loop($ self => $ 0 => 1 $ <succ> n => <succ> self(n))
        {Lines(size, i => $"let f{i + 1} = $ n => f{i}(f{i}(n))")}let last : Nat -> Nat = f{size}

        """,
        "let rec f0 = function `Z -> `S `Z | `S n -> `S (f0 n)\n"
            + Lines(size, i => $"let f{i + 1} n = f{i} (f{i} n)"));

    /// <summary>One function with independent tests in a row, so multiplying worlds is exponential.</summary>
    private static Workload Tests(int size) => new(
        $$"""
        let f = $ r => let x0 = <start> @ in
        {{Lines(size, i => $"    let x{i + 1} = if r.b{i} then <yes> x{i} else <no> x{i} in")}}    x{{size}}
        type Bool = <true> @ | <false> @
        type Trail = <start> @ | <yes> Trail | <no> Trail
        let g : {{{string.Join(", ", Enumerable.Range(0, size).Select(i => $"b{i}: Bool"))}}} -> Trail = f

        """,
        $"""
        let f r = let x0 = `Start in
        {Lines(size, i => $"    let x{i + 1} = if r#b{i} then `Yes x{i} else `No x{i} in")}    x{size}

        """);

    /// <summary>
    /// A wide function composed with its inverse and applied to every tag, so scanning paths is quadratic.
    /// </summary>
    private static Workload Paths(int size) => new(
        "let there =\n" + Lines(size, i => $"    $ <a{i}> x => <b{i}> x")
            + "let back =\n" + Lines(size, i => $"    $ <b{i}> x => <a{i}> x")
            + "let both = $ x => back(there(x))\n"
            + Lines(size, i => $"let v{i} : <a{i}> @ = both(<a{i}> @)"),
        "let there = function\n" + Lines(size, i => $"    | `A{i} x -> `B{i} x")
            + "let back = function\n" + Lines(size, i => $"    | `B{i} x -> `A{i} x")
            + "let both x = back (there x)\n"
            + Lines(size, i => $"let _ = both (`A{i} ())"));

    /// <summary>Paths that each look at other fields, so expanding differences is exponential.</summary>
    private static Workload Fields(int size) => new(
        "let route =\n" + Lines(size, i => $"    $ {{a{i} = <on> @, b{i} = <on> x}} => <hit> x")
            + "    $ _ => <miss> @\nlet total : TOP -> <hit> TOP | <miss> @ = route\n",
        OCaml: null);

    private static (string Name, string Type, string OCamlType)[] Signatures(int i)
    {
        var before = Math.Max(i - 1, 0);
        return
        [
            ($"add{i}", $"(N{i}, N{i}) -> N{i}", $"n{i} * n{i} -> n{i}"),
            ($"leq{i}", $"(N{i}, N{i}) -> Bool", $"n{i} * n{i} -> bool"),
            ($"length{i}", $"List(TOP) -> N{i}", $"'a. 'a seq -> n{i}"),
            ($"append{i}", "ALL[A] (List(A), List(A)) -> List(A)", "'a. 'a seq * 'a seq -> 'a seq"),
            ($"map{i}", "ALL[A B] (A -> B) -> List(A) -> List(B)", "'a 'b. ('a -> 'b) -> 'a seq -> 'b seq"),
            ($"insert{i}", $"(N{i}, List(N{i})) -> List(N{i})", $"n{i} * n{i} seq -> n{i} seq"),
            ($"sort{i}", $"List(N{i}) -> List(N{i})", $"n{i} seq -> n{i} seq"),
            ($"flatten{i}", "ALL[A] Tree(A) -> List(A)", "'a. 'a tree -> 'a seq"),
            ($"convert{i}", $"N{before} -> N{i}", $"n{before} -> n{i}"),
            ($"report{i}", $"(Tree(N{before}), Tree(TOP)) -> N{i}", $"'a. n{before} tree * 'a tree -> n{i}"),
        ];
    }

    private static string AnnotatedGroup(int i) => Signatures(i).Aggregate(
        $"type N{i} = <z{i}> @ | <s{i}> N{i}\n{Group(i)}",
        (text, each) => text.Replace($" {each.Name} =", $" {each.Name} : {each.Type} ="));

    private static string AnnotatedOCamlGroup(int i) => Signatures(i).Aggregate(
        $"type n{i} = [`Z{i} | `S{i} of n{i}]\n{OCamlGroup(i)}"
            .Replace($"map{i} f =", $"map{i} = fun f ->")
            .Replace($"report{i} (t, u) =", $"report{i} = fun (t, u) ->"),
        (text, each) => text.Replace($" {each.Name} =", $" {each.Name} : {each.OCamlType} ="));

    private static string Group(int i)
    {
        var (before, z, s) = (Math.Max(i - 1, 0), $"<z{i}>", $"<s{i}>");
        return $"""
            let add{i} = loop($ self => $ {z} @, m => m $ {s} n, m => {s} self(n, m))
            let leq{i} = loop($ self => $ {z} @, _ => <true> @ $ {s} _, {z} @ => <false> @ $ {s} x, {s} y => self(x, y))
            let length{i} = loop($ self => $ [] => {z} @ $ <cons>(_, xs) => {s} self(xs))
            let append{i} = loop($ self => $ [], ys => ys $ <cons>(x, xs), ys => <cons>(x, self(xs, ys)))
            let map{i} = $ f => loop($ self => $ [] => [] $ <cons>(x, xs) => <cons>(f(x), self(xs)))
            let insert{i} = loop($ self => $ x, [] => [x] $ x, <cons>(y, ys) =>
                if leq{i}(x, y) then <cons>(x, <cons>(y, ys)) else <cons>(y, self(x, ys)))
            let sort{i} = loop($ self => $ [] => [] $ <cons>(x, xs) => insert{i}(x, self(xs)))
            let flatten{i} = loop($ self => $ <leaf> @ => [] $ <node>(l, x, r) =>
                append{i}(self(l), <cons>(x, self(r))))
            let convert{i} = loop($ self => $ <z{before}> @ => {z} @ $ <s{before}> n => {s} self(n))
            let report{i} = $ t, u => add{i}(length{i}(sort{i}(map{i}(convert{i})(flatten{i}(t)))),
                convert{i}(length{before}(flatten{before}(u))))
            """;
    }

    private static string OCamlGroup(int i)
    {
        var (before, z, s) = (Math.Max(i - 1, 0), $"`Z{i}", $"`S{i}");
        return $"""
            let rec add{i} = function {z}, m -> m | {s} n, m -> {s} (add{i} (n, m))
            let rec leq{i} = function {z}, _ -> true | {s} _, {z} -> false | {s} x, {s} y -> leq{i} (x, y)
            let rec length{i} = function `Nil -> {z} | `Cons (_, xs) -> {s} (length{i} xs)
            let rec append{i} = function `Nil, ys -> ys | `Cons (x, xs), ys -> `Cons (x, append{i} (xs, ys))
            let map{i} f = let rec self = function `Nil -> `Nil | `Cons (x, xs) -> `Cons (f x, self xs) in self
            let rec insert{i} = function x, `Nil -> `Cons (x, `Nil) | x, `Cons (y, ys) ->
                if leq{i} (x, y) then `Cons (x, `Cons (y, ys)) else `Cons (y, insert{i} (x, ys))
            let rec sort{i} = function `Nil -> `Nil | `Cons (x, xs) -> insert{i} (x, sort{i} xs)
            let rec flatten{i} = function `Leaf -> `Nil | `Node (l, x, r) ->
                append{i} (flatten{i} l, `Cons (x, flatten{i} r))
            let rec convert{i} = function `Z{before} -> {z} | `S{before} n -> {s} (convert{i} n)
            let report{i} (t, u) = add{i} (length{i} (sort{i} (map{i} convert{i} (flatten{i} t))),
                convert{i} (length{before} (flatten{before} u)))
            """;
    }

    private static string Lines(int count, Func<int, string> line) =>
        string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));
}
