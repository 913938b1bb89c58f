% Everything that is true of these kinds, with nothing said of which facts follow from others.
has(organism, cells).
is_a(animal, organism). has(animal, skin). has(animal, cells).
is_a(bird, animal). is_a(bird, organism). has(bird, wings). has(bird, feathers). has(bird, skin). has(bird, cells).
is_a(fish, animal). is_a(fish, organism). has(fish, fins). has(fish, gills). has(fish, skin). has(fish, cells).
is_a(mammal, animal). is_a(mammal, organism). has(mammal, fur). has(mammal, milk). has(mammal, skin). has(mammal, cells).
is_a(canary, bird). is_a(canary, animal). is_a(canary, organism). has(canary, song). has(canary, wings). has(canary, feathers). has(canary, skin). has(canary, cells).
is_a(eagle, bird). is_a(eagle, animal). is_a(eagle, organism). has(eagle, talons). has(eagle, wings). has(eagle, feathers). has(eagle, skin). has(eagle, cells).
is_a(heron, bird). is_a(heron, animal). is_a(heron, organism). has(heron, wings). has(heron, feathers). has(heron, skin). has(heron, cells).
is_a(salmon, fish). is_a(salmon, animal). is_a(salmon, organism). has(salmon, pink_flesh). has(salmon, fins). has(salmon, gills). has(salmon, skin). has(salmon, cells).
is_a(shark, fish). is_a(shark, animal). is_a(shark, organism). has(shark, sharp_teeth). has(shark, fins). has(shark, gills). has(shark, skin). has(shark, cells).
is_a(trout, fish). is_a(trout, animal). is_a(trout, organism). has(trout, fins). has(trout, gills). has(trout, skin). has(trout, cells).
is_a(otter, mammal). is_a(otter, animal). is_a(otter, organism). has(otter, whiskers). has(otter, fur). has(otter, milk). has(otter, skin). has(otter, cells).
is_a(goat, mammal). is_a(goat, animal). is_a(goat, organism). has(goat, horns). has(goat, fur). has(goat, milk). has(goat, skin). has(goat, cells).
is_a(hare, mammal). is_a(hare, animal). is_a(hare, organism). has(hare, fur). has(hare, milk). has(hare, skin). has(hare, cells).
