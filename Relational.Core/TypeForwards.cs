using System.Runtime.CompilerServices;
using Relational.Syntax;

// Programs that were compiled against this assembly look for these types in it.
[assembly: TypeForwardedTo(typeof(LinePosition))]
[assembly: TypeForwardedTo(typeof(SourceText))]
[assembly: TypeForwardedTo(typeof(TextSpan))]
