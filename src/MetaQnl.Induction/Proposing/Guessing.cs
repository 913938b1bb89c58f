namespace MetaQnl.Induction;

/// <summary>How steps are guessed, in one epoch, for goals that come without any.</summary>
/// <param name="IsLoose">Whether to guess more freely where no step accounts for every word.</param>
/// <param name="DoubtsModel">Whether the model is wrong so often that its own proofs count only if they could have been guessed.</param>
/// <param name="TriesUnprovable">Whether so many goals need guesses that these are tried on unprovable goals too.</param>
internal sealed record Guessing(bool IsLoose = true, bool DoubtsModel = false, bool TriesUnprovable = false);
