using Relational.Kernel;

namespace Relational.Tests.EngineParts;

public class TermsTests
{
    [Fact]
    public void ATemplateThatSharesItsPartsIsFilledOnceForEach()
    {
        var terms = new Terms();
        Term Doubled(Term leaf) => Enumerable.Range(0, 80).Aggregate(leaf, (part, _) => terms.Pair(part, part));

        Assert.Same(Doubled(terms.Unit), terms.Fill(Doubled(terms.Slot(0)), [terms.Unit]));
    }
}
