using System.Runtime.CompilerServices;
using Relational.Modules;

namespace Relational.Tests.Modules;

/// <summary>Keeps the tests, and the processes that they start, out of the cache of whoever runs them.</summary>
internal static class UserCacheGuard
{
    [ModuleInitializer]
    public static void TurnOff() => Environment.SetEnvironmentVariable(DiskCacheStore.OffSwitch, "1");
}
