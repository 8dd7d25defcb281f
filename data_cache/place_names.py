"""The names of places that ISO 3166 lacks, or spells otherwise than people do."""

# By alpha-3 code: the ordinary name, then the spellings of JHU, OWID, WHO, ECDC and the World Bank.
COUNTRY_NAMES = {
    "ARE": ("United Arab Emirates", "UAE"),
    "BES": ("Bonaire, Sint Eustatius and Saba", "Bonaire, Saint Eustatius and Saba"),
    "BHS": ("Bahamas", "Bahamas, The"),
    "BRN": ("Brunei",),
    "CHN": ("China", "Mainland China"),
    "CIV": ("Côte d'Ivoire", "Ivory Coast"),
    "COD": (
        "Democratic Republic of the Congo",
        "Democratic Republic of Congo",
        "Congo (Kinshasa)",
        "Congo, Dem. Rep.",
        "DR Congo",
        "DRC",
    ),
    "COG": ("Republic of the Congo", "Congo (Brazzaville)", "Congo, Rep."),
    "CPV": ("Cabo Verde", "Cape Verde"),
    "FLK": ("Falkland Islands",),
    "FRO": ("Faroe Islands", "Faeroe Islands"),
    "FSM": ("Micronesia", "Micronesia (country)"),
    "GBR": ("United Kingdom", "UK"),
    "GMB": ("Gambia", "Gambia, The"),
    "KOR": ("South Korea", "Korea, South", "Republic of Korea", "Korea, Rep."),
    "MAC": ("Macao", "Macau"),
    "MAF": ("Saint Martin", "St Martin"),
    "MKD": ("North Macedonia", "Macedonia"),
    "MMR": ("Myanmar", "Burma"),
    "MNP": ("Northern Mariana Islands", "Northern Mariana Islands (Commonwealth of the)"),
    "NLD": ("Netherlands", "Netherlands (Kingdom of the)"),
    "PCN": ("Pitcairn", "Pitcairn Islands"),
    "PRK": ("North Korea", "Korea, North"),
    "PSE": (
        "Palestine",
        "West Bank and Gaza",
        "occupied Palestinian territory",
        "occupied Palestinian territory, including east Jerusalem",
    ),
    "RUS": ("Russia",),
    "SHN": ("Saint Helena",),
    "SWZ": ("Eswatini", "Swaziland"),
    "SXM": ("Sint Maarten",),
    "TLS": ("Timor-Leste", "East Timor", "Timor"),
    "TUR": ("Turkey",),
    "VAT": ("Vatican", "Holy See", "Vatican City"),
    "VGB": ("British Virgin Islands",),
    "VIR": ("United States Virgin Islands", "US Virgin Islands"),
}

# Codes in use beside ISO's own: the European Union's, JHU's and OWID's.
OTHER_CODES = {"GBR": ("UK",), "GRC": ("EL",), "XKX": ("XKS", "OWID_KOS")}

AGGREGATES = (
    "World",
    "Global",
    "Africa",
    "Americas",
    "Asia",
    "Europe",
    "North America",
    "Oceania",
    "South America",
    "European Union",
    "European Union (27)",
    "EU/EEA (total)",
)
AGGREGATE_PATTERN = r"\b(high|middle|low)[- ]income\b|^(world|asia|europe) excl\b"

# Ships, games, and cases that belong to no country.
OTHER_PATTERN = (
    r"\b(diamond|grand) princess\b|\bms zaandam\b|\b(summer|winter) olympics\b|\bcruise ship\b"
    r"|\binternational (conveyance|commercial vessel)\b|^international$|^antarctica$"
    r"|^repatriated travellers$"
)
