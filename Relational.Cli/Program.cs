using System.CommandLine;

return new RootCommand("Infers and checks relational types.").Parse(args).Invoke();
