% Direct flights, and every place that can be reached with any number of changes.
flight(oslo, riga). flight(riga, vienna). flight(vienna, rome). flight(rome, tunis). flight(lyon, porto). flight(porto, rome).
reaches(oslo, riga). reaches(oslo, vienna). reaches(oslo, rome). reaches(oslo, tunis).
reaches(riga, vienna). reaches(riga, rome). reaches(riga, tunis).
reaches(vienna, rome). reaches(vienna, tunis).
reaches(rome, tunis).
reaches(lyon, porto). reaches(lyon, rome). reaches(lyon, tunis).
reaches(porto, rome). reaches(porto, tunis).
