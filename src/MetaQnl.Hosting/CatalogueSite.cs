using MetaQnl.Grains;
using MetaQnl.Language;

namespace MetaQnl.Hosting;

/// <summary>A site with many runs, each under an id.</summary>
internal abstract class CatalogueSite : RunSite
{
    public override bool IsEmbedded => false;

    public async Task<StoredRun?> Find(string id) => await Catalogue.Find(Keys.Entry(id)) is { } run ? new(this, ShelfOf(run)) : null;

    public async Task<string[]> Ids() =>
        [.. (await Store.KeysOf(IRunStore.Catalogue)).Select(key => key[Keys.EntryPrefix.Length..]).Order(StringComparer.Ordinal)];

    /// <summary>Stores a new run or, if one has this id and the same data and settings, returns that.</summary>
    public async Task<(StoredRun Run, bool IsNew)> Submit(string id, Submission submission)
    {
        if (await Find(id) is { } known)
        {
            return (await Attach(id, known, submission.FingerprintFor(await known.Shelf.Get(Keys.Spec))), false);
        }

        RunShelf shelf = await StoreNew(submission);
        try
        {
            await Catalogue.Replace(Keys.Entry(id), null, shelf.Run);
            return (new(this, shelf), true);
        }
        catch (SupersededException)
        {
            string fingerprint = (await shelf.Get(Keys.Spec)).Fingerprint;
            await Store.Delete(shelf.Run);
            return (await Attach(id, await Find(id) ?? throw new SupersededException(), fingerprint), false);
        }
    }

    public async Task Delete(string id)
    {
        (string run, byte[] tag) = await Catalogue.ReadTagged(Keys.Entry(id));
        await Store.Swap(IRunStore.Catalogue, Keys.Entry(id).Name, tag, null);
        await Store.Delete(run);
    }

    private static async Task<StoredRun> Attach(string id, StoredRun run, string fingerprint) =>
        (await run.Shelf.Get(Keys.Spec)).Fingerprint == fingerprint
            ? run
            : throw new InputException($"the run '{id}' exists with other data or settings; choose another --run-id, or delete that run");
}
