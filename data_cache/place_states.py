"""The states of the United States and of Germany.

Populations are those of the censuses of 2020 and 2022, to the nearest thousand. Positions are
approximate middles, good enough for a marker.
"""

from typing import NamedTuple


class State(NamedTuple):
    """`number` is the FIPS code, or Germany's official key; `letters` end the ISO 3166-2 code."""

    number: str
    letters: str
    name: str
    thousands: int
    latitude: float
    longitude: float
    other_names: tuple[str, ...] = ()


class Federation(NamedTuple):
    """`own_names` are what its agencies call the whole, besides the country's usual names."""

    letters: str
    own_names: tuple[str, ...]
    thousands: int
    states: tuple[State, ...]


UNITED_STATES = Federation(
    "US",
    ("US National", "National", "U.S.", "U.S.A."),
    334_735,  # With Puerto Rico, as in the national totals of CDC.
    (
        State("01", "AL", "Alabama", 5_024, 32.8, -86.8),
        State("02", "AK", "Alaska", 733, 64.1, -152.3),
        State("04", "AZ", "Arizona", 7_152, 34.3, -111.7),
        State("05", "AR", "Arkansas", 3_012, 34.9, -92.4),
        State("06", "CA", "California", 39_538, 37.2, -119.5),
        State("08", "CO", "Colorado", 5_774, 39.0, -105.5),
        State("09", "CT", "Connecticut", 3_606, 41.6, -72.7),
        State("10", "DE", "Delaware", 990, 39.0, -75.5),
        State("11", "DC", "District of Columbia", 690, 38.9, -77.0, ("Washington, D.C.",)),
        State("12", "FL", "Florida", 21_538, 28.6, -82.4),
        State("13", "GA", "Georgia", 10_712, 32.6, -83.4),
        State("15", "HI", "Hawaii", 1_455, 20.3, -156.4),
        State("16", "ID", "Idaho", 1_839, 44.4, -114.6),
        State("17", "IL", "Illinois", 12_813, 40.0, -89.2),
        State("18", "IN", "Indiana", 6_786, 39.9, -86.3),
        State("19", "IA", "Iowa", 3_190, 42.1, -93.5),
        State("20", "KS", "Kansas", 2_938, 38.5, -98.4),
        State("21", "KY", "Kentucky", 4_506, 37.5, -85.3),
        State("22", "LA", "Louisiana", 4_658, 31.1, -92.0),
        State("23", "ME", "Maine", 1_362, 45.4, -69.2),
        State("24", "MD", "Maryland", 6_177, 39.1, -76.8),
        State("25", "MA", "Massachusetts", 7_030, 42.3, -71.8),
        State("26", "MI", "Michigan", 10_077, 44.3, -85.4),
        State("27", "MN", "Minnesota", 5_706, 46.3, -94.3),
        State("28", "MS", "Mississippi", 2_961, 32.7, -89.7),
        State("29", "MO", "Missouri", 6_155, 38.4, -92.5),
        State("30", "MT", "Montana", 1_084, 47.1, -109.6),
        State("31", "NE", "Nebraska", 1_962, 41.5, -99.8),
        State("32", "NV", "Nevada", 3_105, 39.3, -116.6),
        State("33", "NH", "New Hampshire", 1_378, 43.7, -71.6),
        State("34", "NJ", "New Jersey", 9_289, 40.2, -74.7),
        State("35", "NM", "New Mexico", 2_118, 34.4, -106.1),
        State("36", "NY", "New York", 20_201, 43.0, -75.5),
        State("37", "NC", "North Carolina", 10_439, 35.6, -79.4),
        State("38", "ND", "North Dakota", 779, 47.5, -100.5),
        State("39", "OH", "Ohio", 11_799, 40.3, -82.8),
        State("40", "OK", "Oklahoma", 3_959, 35.6, -97.5),
        State("41", "OR", "Oregon", 4_237, 43.9, -120.6),
        State("42", "PA", "Pennsylvania", 13_003, 40.9, -77.8),
        State("44", "RI", "Rhode Island", 1_097, 41.7, -71.6),
        State("45", "SC", "South Carolina", 5_118, 33.9, -80.9),
        State("46", "SD", "South Dakota", 887, 44.4, -100.2),
        State("47", "TN", "Tennessee", 6_911, 35.9, -86.4),
        State("48", "TX", "Texas", 29_146, 31.5, -99.3),
        State("49", "UT", "Utah", 3_272, 39.3, -111.7),
        State("50", "VT", "Vermont", 643, 44.1, -72.7),
        State("51", "VA", "Virginia", 8_631, 37.5, -78.9),
        State("53", "WA", "Washington", 7_705, 47.4, -120.4),
        State("54", "WV", "West Virginia", 1_794, 38.6, -80.6),
        State("55", "WI", "Wisconsin", 5_894, 44.6, -90.0),
        State("56", "WY", "Wyoming", 577, 43.0, -107.6),
        State("60", "AS", "American Samoa", 50, -14.3, -170.7),
        State("66", "GU", "Guam", 154, 13.4, 144.8),
        State("69", "MP", "Northern Mariana Islands", 47, 15.2, 145.7),
        State("72", "PR", "Puerto Rico", 3_286, 18.2, -66.4),
        State("78", "VI", "US Virgin Islands", 87, 18.0, -64.8, ("Virgin Islands",)),
    ),
)
FIRST_US_TERRITORY = "60"

GERMANY = Federation(
    "DE",
    ("Deutschland", "Bundesweit", "Bundesgebiet"),
    82_720,
    (
        State("01", "SH", "Schleswig-Holstein", 2_928, 54.2, 9.8),
        State("02", "HH", "Hamburg", 1_809, 53.6, 10.0),
        State("03", "NI", "Niedersachsen", 7_943, 52.8, 9.2, ("Lower Saxony",)),
        State("04", "HB", "Bremen", 693, 53.1, 8.8),
        State("05", "NW", "Nordrhein-Westfalen", 17_890, 51.5, 7.6,
              ("North Rhine-Westphalia", "NRW")),
        State("06", "HE", "Hessen", 6_207, 50.6, 9.0, ("Hesse",)),
        State("07", "RP", "Rheinland-Pfalz", 4_094, 49.9, 7.4, ("Rhineland-Palatinate",)),
        State("08", "BW", "Baden-Württemberg", 11_105, 48.5, 9.0, ("Baden-Wuerttemberg",)),
        State("09", "BY", "Bayern", 13_039, 48.9, 11.4, ("Bavaria",)),
        State("10", "SL", "Saarland", 1_007, 49.4, 7.0),
        State("11", "BE", "Berlin", 3_597, 52.5, 13.4),
        State("12", "BB", "Brandenburg", 2_534, 52.1, 13.8),  # Its middle is Berlin's.
        State("13", "MV", "Mecklenburg-Vorpommern", 1_571, 53.8, 12.5,
              ("Mecklenburg-Western Pomerania",)),
        State("14", "SN", "Sachsen", 4_038, 51.1, 13.3, ("Saxony",)),
        State("15", "ST", "Sachsen-Anhalt", 2_146, 52.0, 11.7, ("Saxony-Anhalt",)),
        State("16", "TH", "Thüringen", 2_110, 50.9, 11.0, ("Thuringia", "Thueringen")),
    ),
)  # fmt: skip

FEDERATIONS = (UNITED_STATES, GERMANY)
