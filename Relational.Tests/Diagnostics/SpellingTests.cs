using Relational.Diagnostics;

namespace Relational.Tests.Diagnostics;

public class SpellingTests
{
    [Theory]
    [InlineData("widht", "width")]
    [InlineData("heigt", "height")]
    [InlineData("X", "x")]
    [InlineData("y", null)]
    [InlineData("colour", null)]
    [InlineData("width", null)]
    public void TheNearestOtherNameIsOfferedIfItIsNear(string written, string? nearest) =>
        Assert.Equal(nearest, Spelling.Nearest(written, ["weight", "height", "width", "x"]));
}
