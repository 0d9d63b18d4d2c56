using System.Runtime.CompilerServices;
using Relational.Syntax;

// The members that the compiler writes for a record struct have no nullable annotations.
#pragma warning disable RS0041

// Programs that were compiled against this assembly look for these types in it.
[assembly: TypeForwardedTo(typeof(LinePosition))]
[assembly: TypeForwardedTo(typeof(SourceText))]
[assembly: TypeForwardedTo(typeof(TextSpan))]
