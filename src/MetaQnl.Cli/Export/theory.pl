% MetaQNL rules for SWI-Prolog. Assert assumed(Sentence) for each assumption, in order, then ask holds(Sentence).
% answer(Question, Answer) asks for what follows $ANSWER$. After changing the assumptions, call abolish_all_tables.
:- encoding(utf8).
:- dynamic assumed/1.
:- table fact/2, demanded/2, answered/3, blocked/3.
:- discontiguous fact/2, demanded/2, answered/3, blocked/3.

holds(Sentence) :- ground(Sentence), !, true_from(0, Round, demanded(Round, Sentence)).
holds(Sentence) :- known(1, Sentence), true_from(0, Round, known(Round, Sentence)).
answer(Question, Answer) :- answered(1, Question, Answer), true_from(0, Round, answered(Round, Question, Answer)).

% Exceptions are decided in rounds. In round 0 none holds, and in a later one those hold that nothing of the round before blocks.
% So an even round proves only what is true, and an odd one all that may be. Then tnot/1 never has to be delayed, which matters because
% SWI-Prolog 9.0 leaves some true answers undefined if it is. Two rounds decide at least one exception, unless only cycles are left.
unless(Round, Name, Phrases) :- Round > 0, Earlier is Round - 1, tnot(blocked(Earlier, Name, Phrases)).
true_from(Even, Round, Goal) :- \+ \+ (Round = Even, Goal), !.
true_from(Even, Round, Goal) :-
    \+ \+ (Round is Even + 1, Goal),
    context_module(Module),
    aggregate_all(set(Name-Phrases), (current_table(Module:Table, _), Table = blocked(_, Name, Phrases)), Asked),
    length(Asked, Count),
    Even =< 2 * Count,
    Next is Even + 2,
    true_from(Next, Round, Goal).

% fact/2 has the assumptions and the conclusions of rules that are not open. It has one table for each round.
known(Round, Sentence) :- fact(Round, Fact), Fact = Sentence.
known_at(Round, Sentence, [position(N)]) :- fact(Round, Fact), append(Sentence, [symbol('AT'), position(N)], Fact).
fact(_, Sentence) :- assumed(Sentence).

% demanded/2 and answered/3 also have the conclusions of open rules. blocked/3 holds if something blocks an exception.
demanded(Round, Sentence) :- known(Round, Sentence).
answered(Round, Question, Answer) :- append(Question, [symbol('ANSWER')|Answer], Sentence), known(Round, Sentence).
blocked(_, none, []) :- fail.

positioned(Fact) :- findall(S, assumed(S), All), nth1(N, All, Sentence), append(Sentence, [symbol('AT'), position(N)], Fact).
before([position(M)], [position(N)]) :- M < N.
without(Phrase, Words) :- \+ (member(Word, Phrase), memberchk(Word, Words)).

% words(Phrase, List, Rest): List starts with Phrase, one or more words or positions.
words([Word|Words], [Word|List], Rest) :- Word \= symbol(_), more_words(Words, List, Rest).
more_words([], Rest, Rest).
more_words([Word|Words], [Word|List], Rest) :- Word \= symbol(_), more_words(Words, List, Rest).
