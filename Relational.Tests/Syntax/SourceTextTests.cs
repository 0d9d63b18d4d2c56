using Relational.Syntax;

namespace Relational.Tests.Syntax;

public class SourceTextTests
{
    private static readonly SourceText Source = new("a.rel", "ab\r\nc\rd\n\ne");

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(2, 1, 3)]
    [InlineData(4, 2, 1)]
    [InlineData(6, 3, 1)]
    [InlineData(8, 4, 1)]
    [InlineData(10, 5, 2)]
    public void OffsetsAndPositionsAgreeUnderAnyLineEnds(int offset, int line, int column)
    {
        Assert.Equal(new LinePosition(line, column), Source.PositionOf(offset));
        Assert.Equal(offset, Source.OffsetOf(new LinePosition(line, column)));
    }

    [Fact]
    public void APositionPastAnEndMeansThatEnd() =>
        Assert.Equal((2, 10), (Source.OffsetOf(new LinePosition(1, 99)), Source.OffsetOf(new LinePosition(99, 1))));
}
