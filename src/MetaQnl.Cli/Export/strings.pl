% MetaQNL string rules for SWI-Prolog. They give the same first answer as the model does.
%   maps_to(+Input, -Output)         Input is any text, with tabs between its columns, and Output is a string.
%                                    A list of words is taken for those words with spaces between them, and gives a list of words.
%   analysis(+Form, -Lemma, -Tags)   For a model of forms. Lemma is a string, and Tags is a list of atoms.
% The model's own rules and weights follow these clauses.
:- encoding(utf8).
:- dynamic whole/2, entry/3, piece/2, insertion/1, template/2, tag_rule/3, exclusive/1, frame/4, vowels/1, assumed/1.
:- discontiguous whole/2, entry/3, piece/2, insertion/1, template/2, tag_rule/3.

maps_to(Words, Output) :- is_list(Words), !,
    atomic_list_concat(Words, ' ', Input), maps_to(Input, Text), atom_string(Atom, Text), atomic_list_concat(Output, ' ', Atom).
maps_to(Input, Output) :-
    atom_codes(Input, Codes), ( by_pattern(Codes, Written) -> true ; by_pieces(Codes, Written) ), string_codes(Output, Written).

analysis(Form, Lemma, Tags) :-
    atom_codes(Form, Codes), findall(Set, exclusive(Set), Sets), foldl(choose_tag(Codes), Sets, [], Chosen),
    reverse(Chosen, InOrder), findall(Tag, member(tag(Tag), InOrder), Tags), atomic_list_concat(Tags, ';', AllTags),
    ( rewrite(Codes, AllTags, Written) -> string_codes(Lemma, Written) ; Lemma = none ).

% The same as a set, for a form that is asserted as assumed(Characters).
answer(Member) :-
    assumed(Characters), atomic_list_concat(Characters, Form), analysis(Form, Lemma, Tags),
    (   string(Lemma), string_chars(Lemma, Letters), Member = [symbol('LEMMA')|Letters]
    ;   member(Tag, Tags), Member = [symbol('TAG'), Tag] ).

% Patterns. The first rule that matches answers, with its first match, unless a table lacks a key.
by_pattern(Codes, Written) :-
    whole(Pattern, Output), once(match(Pattern, Codes)), maplist(part, Output, Parts), append(Parts, Written).

match([], []).
match([Element|Elements], Codes) :- element(Element, Codes, Rest), match(Elements, Rest).

element(Text, Codes, Rest) :- atom(Text), !, atom_codes(Text, Own), append(Own, Rest, Codes).
element(var(Text, any, 0), Codes, Rest) :- !, append(Text, Rest, Codes).
element(var(Text, longest, 0), Codes, Rest) :- !, run(any, Codes, Text, Rest).
element(var([Code|Text], Class, 0), [Code|Codes], Rest) :- !, in(Class, Code), run(Class, Codes, Text, Rest).
element(var([Code|Text], Class, Length), [Code|Codes], Rest) :- in(Class, Code), Left is Length - 1, fixed(Class, Left, Codes, Text, Rest).

run(Class, [Code|Codes], [Code|Text], Rest) :- in(Class, Code), run(Class, Codes, Text, Rest).
run(_, Rest, [], Rest).

fixed(Class, Length, [Code|Codes], [Code|Text], Rest) :-
    in(Class, Code), ( is_a(mark, Code) -> Left = Length ; Left is Length - 1 ), Left >= 0, !, fixed(Class, Left, Codes, Text, Rest).
fixed(_, 0, Rest, [], Rest).

part(Text, Codes) :- atom(Text), !, atom_codes(Text, Codes).
part(copy(Codes), Codes).
part(upper(Text), Codes) :- maplist(in_case(upper), Text, Codes).
part(lower(Text), Codes) :- maplist(in_case(lower), Text, Codes).
part(title(Text), Codes) :- title(upper, Text, Codes).
part(table(Table, Text), Codes) :- atom_codes(Key, Text), once(entry(Table, Key, Value)), atom_codes(Value, Codes).

title(_, [], []).
title(Case, [Code|Text], [Other|Codes]) :-
    in_case(Case, Code, Other), ( in(alphanumeric, Code) -> Next = lower ; Next = upper ), title(Next, Text, Codes).

% Characters. Their classes and cases come from tables at the end of the file, so that no locale can change them.
in(any, _).
in(longest, _).
in(word, Code) :- \+ is_a(space, Code).
in(alphanumeric, Code) :- ( is_a(digit, Code) -> true ; in(letters, Code) ).
in(letters, Code) :- ( is_a(letter, Code) -> true ; is_a(mark, Code) ).
in(capitals, Code) :- ( is_a(capital, Code) -> true ; is_a(mark, Code) ).
in(digits, Code) :- is_a(digit, Code).
in(spaces, Code) :- is_a(space, Code).

:- table is_a/2.
is_a(Category, Code) :- ranges(Category, Ranges), once((member(Low-High, Ranges), between(Low, High, Code))).

in_case(Case, Code, Other) :-
    (   shifts(Case, Shifts), member(shift(Low, High, Step, By), Shifts), between(Low, High, Code), (Code - Low) mod Step =:= 0
    ->  Other is Code + By
    ;   Other = Code ).

% Tags. Of each exclusive set, the member with the greatest weight is chosen, and of equals the last.
choose_tag(Codes, Set, Earlier, Chosen) :-
    foldl(better_tag(Codes, Earlier), Set, none-1, Best-_), ( Best == none -> Chosen = Earlier ; Chosen = [Best|Earlier] ).

better_tag(Codes, Earlier, Member, Best-Most, Next) :-
    aggregate_all(sum(Weight), (tag_rule(Member, Condition, Weight), once(applies(Condition, Codes, Earlier))), Sum),
    ( Sum >= Most -> Next = Member-Sum ; Next = Best-Most ).

applies(always, _, _).
applies(form(Pattern), Codes, _) :- match(Pattern, Codes).
applies(given(Member), _, Earlier) :- memberchk(Member, Earlier).

% Pieces. frame(Column, Columns, InputMode, OutputMode) says which column is rewritten, and how the two sides are cut.
by_pieces(Codes, Written) :-
    frame(Column, Columns, _, _), atom_codes(Input, Codes),
    ( Columns =:= 1 -> Cells = [Input] ; atomic_list_concat(Cells, '\t', Input) ),
    nth0(Column, Cells, Cell, Others), atomic_list_concat(Others, '\t', AllTags), atom_codes(Cell, Text), rewrite(Text, AllTags, Written).

rewrite(Text, AllTags, Written) :-
    frame(_, _, InputMode, OutputMode), lead(InputMode, Text, Led), cut(InputMode, Led, Tokens), maplist(shape, Tokens, Shapes),
    constant(tags, MaxTags), split_string(AllTags, ";, \t", "", Parts),
    findall(Tag, limit(MaxTags, (member(Part, Parts), Part \== "", atom_string(Tag, Part))), Tags),
    length(Tokens, Length), constant(insertions, MaxInsertions), Moves is Length + MaxInsertions,
    search(input(Tokens, Shapes, AllTags, Tags), Moves, [0.0-state(0, [], [], '', [])], inf-none, _-state(_, Wrote, [_|_], _, _)),
    reverse(Wrote, InOrder), atomic_list_concat(InOrder, Output), atom_codes(Output, Codes), lead(OutputMode, Written, Codes).

lead(Mode, Text, Led) :- ( Mode == verbatim -> Led = [32|Text] ; Led = Text ).

cut(_, [], []).
cut(Mode, [Code|Codes], [Token|Tokens]) :-
    token_rest(Mode, Code, Codes, Text, Rest), atom_codes(Token, [Code|Text]), cut(Mode, Rest, Tokens).

token_rest(Mode, First, [Code|Codes], [Code|Text], Rest) :- goes_on(Mode, First, Code), !, token_rest(Mode, First, Codes, Text, Rest).
token_rest(_, _, Rest, [], Rest).

goes_on(verbatim, _, Code) :- Code \== 32.
goes_on(runs, 32, 32).
goes_on(runs, First, Code) :- member(Class, [letters, digits]), in(Class, First), in(Class, Code).

shape('', '') :- !.
shape(Token, Shape) :-
    atom_codes(Token, Codes), ( Codes = [32, Code|_] -> true ; Codes = [Code|_] ), char_code(Character, Code), vowels(Vowels),
    (   sub_atom(Vowels, _, _, _, Character) -> Shape = 'V'
    ;   is_a(capital, Code) -> Shape = 'A'
    ;   is_a(letter, Code) -> Shape = a
    ;   is_a(digit, Code) -> Shape = '9'
    ;   Shape = Character ).

% A beam search over state(TokensRead, Writes, Moves, LastVowel, Added). Its three lists start with the latest.
search(_, Moves, Beam, Best, Best) :- ( Beam == [] ; Moves < 0 ), !.
search(Input, Moves, Beam, Best0, Best) :-
    findall(Total-(Move-State), (member(Cost-State, Beam), move_cost(Input, State, Move, Own), Total is Cost + Own), Steps),
    foldl(better_end, Steps, Best0, Best1), Best1 = Least-_,
    findall(Total-(Move-State), (member(Total-(Move-State), Steps), Move \== end), Open), keysort(Open, Sorted),
    constant(beam_width, Width), constant(beam_margin, Margin),
    findall(Total-Next,
        limit(Width, (Sorted = [First-_|_], member(Total-(Move-State), Sorted), Total < Least, Total < First + Margin,
            after(Input, State, Move, Next))),
        Kept),
    Left is Moves - 1, search(Input, Left, Kept, Best1, Best).

better_end(Total-(Move-State), Least-Known, Best) :- ( Move == end, Total < Least -> Best = Total-State ; Best = Least-Known ).

move_cost(Input, State, Move, Cost) :-
    probe(in(0), Input, State, Token), findall(Option, allowed(Token, Option), All), list_to_set(All, Options),
    findall(Entry, weight(Input, State, Entry), Entries), maplist(score(Entries), Options, Scores), max_list(Scores, Highest),
    findall(Gap, (member(Score, Scores), Gap is (Highest - Score) / 100.0), Gaps), foldl(add_chance, Gaps, 0.0, Sum),
    nth0(Index, Options, Move), nth0(Index, Gaps, Gap), Cost is Gap + log(Sum).

add_chance(Gap, Sum0, Sum) :- Sum is Sum0 + exp(-Gap).

allowed('', end).
allowed(Token, Move) :- Token \== '', atom_codes(Token, Codes), piece(Read, Move), once(match([Read], Codes)).
allowed(_, insert(Text)) :- insertion(Text).

weight(Input, State, Entry) :-
    template(Name, Probes), maplist(probe_in(Input, State), Probes, Values), append(Values, [Entries], Arguments),
    Context =.. [Name|Arguments], call(Context), member(Entry, Entries).

score(Entries, Move, Score) :- aggregate_all(sum(Weight), (label(Move, Label), member(Label-Weight, Entries)), Score).

label(Move, Move).
label(write(Text), write_shape(Shape)) :- Text \== '', shape(Text, Shape).
label(insert(Text), insert_shape(Shape)) :- shape(Text, Shape).

after(Input, State, Move, state(Read, Wrote, [Name|Moves], Vowel, Added)) :-
    State = state(Read0, Wrote0, Moves, Vowel0, Added0), probe(in(0), Input, State, Token), Move =.. [Kind|Own],
    ( Move == write('') -> Name = drop ; Name = Kind ),
    ( Kind == insert -> Read = Read0 ; Read is Read0 + 1 ),
    ( Own = [Text] -> true ; atom_codes(Token, Codes), Part =.. [Kind, Codes], once(part(Part, Converted)), atom_codes(Text, Converted) ),
    ( Text == '' -> Wrote = Wrote0 ; Wrote = [Text|Wrote0] ),
    ( shape(Text, 'V') -> Vowel = Text, Shown = ['V'] ; Vowel = Vowel0, atom_chars(Text, Shown) ),
    ( Own == [] -> Added = [] ; reverse(Shown, Reversed), append(Reversed, Added0, Added) ).

probe_in(Input, State, Probe, Value) :- probe(Probe, Input, State, Value).

probe(in(Offset), input(Tokens, _, _, _), state(Read, _, _, _, _), Value) :- at(Read + Offset, Tokens, Value).
probe(shape(Offset), input(_, Shapes, _, _), state(Read, _, _, _, _), Value) :- at(Read + Offset, Shapes, Value).
probe(next_vowel(_), Input, State, Value) :- ( vowel_ahead(Input, State, Value) -> true ; Value = '' ).
probe(vowels_left(_), Input, State, Value) :- findall('V', vowel_ahead(Input, State, _), Marks), atomic_list_concat(Marks, Value).
probe(shapes_read(_), input(_, Shapes, _, _), state(Read, _, _, _, _), Value) :- constant(window, Size), joined(Read - Size, Read, Shapes, Value).
probe(shapes_left(_), input(_, Shapes, _, _), state(Read, _, _, _, _), Value) :- constant(window, Size), joined(Read, Read + Size, Shapes, Value).
probe(first(Count), input(Tokens, _, _, _), _, Value) :- joined(0, Count, Tokens, Value).
probe(last(Count), input(Tokens, _, _, _), _, Value) :- length(Tokens, Length), joined(Length - Count, Length, Tokens, Value).
probe(wrote(Ago), _, state(_, Wrote, _, _, _), Value) :- at(Ago - 1, Wrote, Value).
probe(wrote_shape(Ago), _, state(_, Wrote, _, _, _), Value) :- at(Ago - 1, Wrote, Text), shape(Text, Value).
probe(vowel(_), _, state(_, _, _, Vowel, _), Vowel).
probe(did(Ago), _, state(_, _, Moves, _, _), Value) :- at(Ago - 1, Moves, Value).
probe(added(Count), _, state(_, _, _, _, Added), Value) :-
    findall(Character, limit(Count, member(Character, Added)), Latest), reverse(Latest, InOrder), atomic_list_concat(InOrder, Value).
probe(tag(_), input(_, _, _, Tags), _, Value) :- member(Value, Tags).
probe(tag_pair(_), input(_, _, _, Tags), _, Value) :-
    append(_, [First|Later], Tags), member(Second, Later), atomic_list_concat([First, Second], ' ', Value).
probe(tags(_), input(_, _, AllTags, _), _, AllTags).

at(Place, Items, Item) :- Index is Place, ( Index >= 0, nth0(Index, Items, Found) -> Item = Found ; Item = '' ).

joined(Start, End, Items, Text) :-
    findall(Item, (nth0(Index, Items, Item), Index >= Start, Index < End), Some), atomic_list_concat(Some, Text).

vowel_ahead(input(Tokens, Shapes, _, _), state(Read, _, _, _, _), Vowel) :-
    constant(window, Size), between(1, Size, Offset), at(Read + Offset, Shapes, 'V'), at(Read + Offset, Tokens, Vowel).
