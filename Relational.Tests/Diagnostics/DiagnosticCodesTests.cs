using System.Text.RegularExpressions;
using Relational.Diagnostics;

namespace Relational.Tests.Diagnostics;

public partial class DiagnosticCodesTests
{
    [Fact]
    public void EachCodeHasOneEntryInTheDocs()
    {
        var page = File.ReadAllText(Repository.PathOf("docs/diagnostics.md"));
        var codes = typeof(DiagnosticCodes).GetFields().Select(field => (string)field.GetRawConstantValue()!);
        Assert.Equal(codes.Order(), Entry().Matches(page).Select(entry => entry.Groups[1].Value).Order());
    }

    [GeneratedRegex(@"^\| `([a-z0-9-]+)` \|", RegexOptions.Multiline)]
    private static partial Regex Entry();
}
