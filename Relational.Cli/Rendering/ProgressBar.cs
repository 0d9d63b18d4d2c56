using Spectre.Console;

namespace Relational.Cli.Rendering;

/// <summary>Shows how far a long run has got, on standard error and only if that is a terminal.</summary>
internal static class ProgressBar
{
    /// <summary>Writes each item as it comes, and shows the bar only while it waits for the next.</summary>
    public static void ShowBetween<T>(Terminal terminal, int count, IEnumerable<T> items, Action<T> write)
    {
        const int Width = 30;
        void Draw(string text)
        {
            terminal.Error.Write(terminal.ErrorHasColour ? $"\r\e[K{text}" : "");
            terminal.Error.Flush();
        }

        using var each = items.GetEnumerator();
        for (var done = 0; done < count; done++)
        {
            var filled = Width * done / count;
            Draw($"{new string('━', filled)}{Paint.Faint.On(new string('─', Width - filled), true)} {done}/{count}");
            try
            {
                each.MoveNext();
            }
            finally
            {
                Draw("");
            }

            write(each.Current);
        }
    }

    /// <param name="work">
    /// It is given an action to call, from any thread, for each of the items that it finishes.
    /// </param>
    public static T Show<T>(Terminal terminal, int items, Func<Action?, T> work)
    {
        if (!terminal.ErrorHasColour)
        {
            return work(null);
        }

        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
            Out = new AnsiConsoleOutput(terminal.Error),
        });

        // The bar hides the cursor, and an interrupt would leave it hidden.
        void ShowCursor(object? sender, ConsoleCancelEventArgs interrupt) => console.Cursor.Show();
        Console.CancelKeyPress += ShowCursor;
        try
        {
            return console.Progress()
                .AutoClear(true)
                .Columns(new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn())
                .Start(context =>
                {
                    var task = context.AddTask("run", maxValue: items);
                    return work(() => task.Increment(1));
                });
        }
        finally
        {
            Console.CancelKeyPress -= ShowCursor;
        }
    }
}
