using Relational;
using Relational.Parsing;
using Relational.Printing;
using Relational.Syntax;

var module = SourceLoader.FromText("""
    import "std/nat"
    let quarter = $ n => halve(halve(n))
    let twice : Nat -> Even = double
    let half : Nat -> Nat = halve
    """);

// Infer, and read the verdicts.
var report = module.Infer();
foreach (var binding in report.Bindings)
{
    Console.WriteLine($"{binding.Name}: {binding.Status}");
}

foreach (var diagnostic in report.Diagnostics)
{
    var line = diagnostic.Source.PositionOf(diagnostic.Span.Start).Line;
    Console.WriteLine($"line {line}: {diagnostic.Code}, as {diagnostic.Counterexample} shows");
}

// Decide an inclusion.
var inclusion = module.Decide(Query.Type("Nat"), Query.Type("Even"));
Console.WriteLine($"Nat <: Even: {inclusion.Status}, because of {SyntaxPrinter.Print(inclusion.Counterexample!)}");

// Take the first few of infinitely many solutions.
foreach (var solution in module.Solve(Query.Type("(X, X, Y)"), Query.Type("Add")).Take(3))
{
    Console.WriteLine(solution);
}

// Evaluate, with a deadline.
using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1));
Console.WriteLine(module.Evaluate(Query.Expression("quarter(12)"), cancellation: deadline.Token));

// Test a value against a type by running it.
var test = module.ModelCheck(Query.Expression("quarter"), Query.Type("Even -> Nat"));
Console.WriteLine($"{test.Answer}: {SyntaxPrinter.Print(test.Counterexample!)}");

// Build `let two = <succ> 1` in code, with a larger budget.
var two = new LetDeclaration(new Identifier("two"), null, new TagExpr("succ", new NumeralExpr(1)));
var syntax = new ModuleSyntax(new SourceText("built", ""), [two], Result: null);
var built = RelationalModule.FromSyntax(syntax, new CheckOptions { Budget = 4 });
Console.WriteLine($"two : {SyntaxPrinter.Print(built.Infer().Bindings[0].Type!)}");
