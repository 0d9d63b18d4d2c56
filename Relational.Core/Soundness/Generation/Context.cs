using System.Collections.Immutable;

namespace Relational.Soundness.Generation;

/// <summary>What the names in scope offer to the expression being generated, oldest first.</summary>
internal sealed class Context(ImmutableList<Form> forms)
{
    public static Context Empty { get; } = new([]);

    public IReadOnlyList<Form> Forms => forms;

    public Context With(string name, Sort sort) => With(new Form(sort, name));

    public Context With(Form form) => new(forms.AddRange(Uses(form)));

    /// <summary>The form itself, and all that calls and projections can take out of it.</summary>
    private static IEnumerable<Form> Uses(Form form)
    {
        IEnumerable<Form> Select(Sort sort, string suffix) => Uses(new Form(sort, form.Format + suffix, form.Holes));

        return form.Result switch
        {
            FunctionSort(var domain, var result) =>
                [form, .. Uses(new Form(result, $"{form.Format}({{{form.Holes.Length}}})", form.Holes.Add(domain)))],
            PairSort(var left, var right) => [form, .. Select(left, ".left"), .. Select(right, ".right")],
            RecordSort(var a, var b) => [form, .. Select(a, ".a"), .. Select(b, ".b")],
            StreamSort(var element) =>
                [form, form with { Format = form.Format + "(@).right" }, .. Select(element, "(@).left")],
            _ => [form],
        };
    }
}
