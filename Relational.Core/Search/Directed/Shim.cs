using Relational.Kernel;
using Relational.Language;

namespace Relational.Search;

internal static class Shim
{
    extension(Terms terms)
    {
        public Term True => terms.Tag(Notation.True, terms.Unit);

        public Term False => terms.Tag(Notation.False, terms.Unit);

        public Term Boolean(bool truth) => truth ? terms.True : terms.False;
    }
}
