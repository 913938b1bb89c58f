namespace MetaQnl.Grains;

/// <summary>Fans work out to grains with a bounded number of calls in flight, and gives the results in the order of the work.</summary>
internal static class Calls
{
    public static async IAsyncEnumerable<TResult> InOrder<TWork, TResult>(IEnumerable<TWork> work, int inFlight, Func<TWork, Task<TResult>> call)
    {
        var pending = new Queue<Task<TResult>>();
        try
        {
            foreach (TWork item in work)
            {
                pending.Enqueue(call(item));
                if (pending.Count >= inFlight)
                {
                    yield return await pending.Dequeue();
                }
            }

            while (pending.Count > 0)
            {
                yield return await pending.Dequeue();
            }
        }
        finally
        {
            foreach (Task<TResult> abandoned in pending)
            {
                abandoned.Ignore();
            }
        }
    }

    public static async Task<List<TResult>> All<TWork, TResult>(IEnumerable<TWork> work, int inFlight, Func<TWork, Task<TResult>> call)
    {
        var results = new List<TResult>();
        await foreach (TResult result in InOrder(work, inFlight, call))
        {
            results.Add(result);
        }

        return results;
    }
}
