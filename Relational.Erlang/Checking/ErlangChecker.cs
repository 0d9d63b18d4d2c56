using Relational.Modules;

namespace Relational.Erlang;

/// <summary>One run over some paths: their project, its VM, and the threads that check its modules.</summary>
internal sealed class ErlangChecker : IDisposable
{
    private readonly ErlangOptions options;
    private readonly ReportCache? reports;
    private readonly Effects effects;

    /// <param name="erl">The full path of the VM.</param>
    public ErlangChecker(
        IEnumerable<string> paths,
        ErlangOptions options,
        string erl,
        ICacheStore? cache,
        TimeSpan? patience = null
    )
    {
        this.options = options;
        Project = new ErlangProject(paths, options, erl);
        var vm = new ErlangVm(erl, Project.CodeFolders)
        {
            Patience = patience ?? TimeSpan.FromSeconds(Budgets.VmSeconds),
        };
        Codebase = new Codebase(vm, Project, cache);
        effects = new Effects(Codebase);
        reports = cache is null ? null : new ReportCache(cache, Project, options);
    }

    public ErlangProject Project { get; }

    public Codebase Codebase { get; }

    /// <summary>Reads a target. The report has its problems, if there is no module.</summary>
    public (ModuleSpecs? Specs, ModuleReport Report) Open(ErlangTarget target, CancellationToken cancellation = default)
    {
        ModuleReport Failed(string message) =>
            new(target.Shown, null, [], [new ReadingProblem(target.Shown, 0, 0, message)]);
        if (target.Origin is null)
        {
            return (null, Failed(target.Problem!));
        }

        var (module, problems) = Codebase.Read(target.Origin);
        if (module is null)
        {
            return (null, new ModuleReport(target.Shown, null, [], problems));
        }

        if (Project.TargetNamed(module.Name) is var first && first?.Path != target.Origin.Path)
        {
            return (
                null,
                Failed(
                    first is null
                        ? $"the module is {Dialect.Erlang.Atom(module.Name)}, and its file must have that name"
                        : $"{first.Path} has a module of the same name; check the two apart"
                )
            );
        }

        return (
            new ModuleSpecs(Codebase, effects, module, options, cancellation),
            new ModuleReport(target.Shown, module.Name, [], [])
        );
    }

    /// <summary>
    /// Checks the targets side by side, and gives their reports in order, each as soon as it is ready.
    /// </summary>
    /// <exception cref="ErlangVmException">The VM cannot be used.</exception>
    public IEnumerable<ModuleReport> Check()
    {
        using var stop = new CancellationTokenSource();
        var cancellation = stop.Token;
        var jobs = Project.Targets.Select(target => new Job(this, target, cancellation)).ToList();

        // A thread takes a module of its own while there is one, and then helps with the others.
        void Work()
        {
            foreach (
                var job in jobs.Where(job => job.Claim())
                    .Concat(jobs)
                    .TakeWhile(_ => !cancellation.IsCancellationRequested)
            )
            {
                job.Work();
            }
        }

        for (var count = 0; count < Environment.ProcessorCount; count++)
        {
            LargeStack.Start(Work);
        }

        try
        {
            foreach (var job in jobs)
            {
                yield return job.Report.Task.GetAwaiter().GetResult();
            }
        }
        finally
        {
            stop.Cancel();
        }
    }

    public void Dispose() => Codebase.Vm.Dispose();

    private sealed class Job(ErlangChecker checker, ErlangTarget target, CancellationToken cancellation)
    {
        private readonly Lock gate = new();
        private (ModuleSpecs? Specs, ModuleReport Report)? opened;
        private SpecReport[] results = [];
        private int claims;
        private int taken;
        private int finished;

        public TaskCompletionSource<ModuleReport> Report { get; } = new();

        public bool Claim() => Interlocked.Increment(ref claims) == 1;

        /// <summary>Checks its specs until all are taken.</summary>
        public void Work()
        {
            try
            {
                var module = Open();
                while (
                    module is not null
                    && !Report.Task.IsCompleted
                    && Interlocked.Increment(ref taken) - 1 is var place
                    && place < results.Length
                )
                {
                    cancellation.ThrowIfCancellationRequested();
                    results[place] = module.ReportOn(module.Specs[place]);
                    if (Interlocked.Increment(ref finished) == results.Length)
                    {
                        Finish(module);
                    }
                }
            }
            catch (Exception failure)
            {
                // It is thrown again on the thread that waits for the report.
                Report.TrySetException(failure);
            }
        }

        private ModuleSpecs? Open()
        {
            lock (gate)
            {
                if (opened is not null || Report.Task.IsCompleted)
                {
                    return opened?.Specs;
                }

                opened =
                    target.Origin is not null && checker.reports?.Read(target) is { } kept
                        ? (null, kept)
                        : checker.Open(target, cancellation);
                if (opened.Value.Specs is not { } module)
                {
                    Report.SetResult(opened.Value.Report);
                    return null;
                }

                results = new SpecReport[module.Specs.Length];
                if (results.Length == 0)
                {
                    Finish(module);
                }

                return module;
            }
        }

        private void Finish(ModuleSpecs module)
        {
            var report = opened!.Value.Report with { Specs = [.. results] };
            if (!module.WasInterrupted)
            {
                checker.reports?.Write(
                    target,
                    report,
                    checker.Codebase.DependenciesOf(module.Module).Values.OfType<ErlangModule>()
                );
            }

            Report.TrySetResult(report);
        }
    }
}
