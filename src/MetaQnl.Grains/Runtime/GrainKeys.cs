namespace MetaQnl.Grains;

internal static class GrainKeys
{
    extension(IGrainWithIntegerCompoundKey grain)
    {
        public int Number => (int)grain.GetPrimaryKeyLong(out _);

        public string RunKey
        {
            get
            {
                _ = grain.GetPrimaryKeyLong(out string? run);
                return run!;
            }
        }
    }

    extension(IGrainFactory grains)
    {
        public IExampleGrain Block(string run, int number) => grains.GetGrain<IExampleGrain>(number, run);

        public IShardGrain Shard(string run, int number) => grains.GetGrain<IShardGrain>(number, run);
    }
}
