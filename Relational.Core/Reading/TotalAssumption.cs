using Relational.Kernel;

namespace Relational.Reading;

/// <summary>Reads an assumed value for a front end whose claims are all about runs that end.</summary>
internal sealed class TotalAssumption(Terms terms, RegularTypes regular)
{
    /// <summary>
    /// Such a run made only calls that returned, so an unknown function may as well return on all of its domain,
    /// provided that there is something for it to return.
    /// </summary>
    public Term Read(string name, Term type)
    {
        var hasResults = type is { Kind: Kind.Arrow, Arguments: [_, { IsRegular: true } result] }
            && !regular.IsSubtype(result, terms.Bottom);
        return terms.Opaque(name, hasResults ? terms.Make(Symbol.TotalArrow, type.Arguments) : type);
    }
}
