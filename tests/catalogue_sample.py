"""An invented report, and words that ask its catalogue for a series."""

from dataclasses import replace

from support import edition_of, write

from generator.edit.adopt.document import Document
from generator.edit.adopt.passages import Destination, Home, Passage
from generator.edit.adopt.series.catalogue import Catalogue

FILES = {
    "data/report.toml": 'format = 1\ncountry_name = "Ruritania"\n',
    "data/2025/activity.csv": """category,part,source,unit,confidential,1990,2023
1A3c,,Diesel oil,TJ,,38458,9900
1A3c,,Biodiesel,TJ,,NO,600
1A4bi,,"Wood, old stoves",TJ,,500,200
1A4bi,,"Wood, new stoves",TJ,,100,700
1A4bi,,"Diesel, generators",TJ,,10,20
1A4bi,,Diesel oil,TJ,,30,40
2A1,,Clinker,kt,,4000,3210
2C1,,Steel,kt,yes,777,888
2G,fireworks,Rockets,t,,1000,1500
2G,fireworks,Crackers,t,,200,300
2G,tobacco,Cigars,t,,50,40
3B1a,,Cows,1000 head,,800,500
""",
    "data/2025/factors.csv": """category,source,pollutant,unit,value
1A3c,Diesel oil,NOx,kg/TJ,740
1A3c,Biodiesel,NOx,kg/TJ,500
1A3c,Diesel oil,Pb,g/TJ,12.5
2A1,Clinker,NOx,g/t,1241
2C1,Steel,NOx,g/t,130
2G,Rockets,TSP,%,1.5
2G,Crackers,TSP,%,2
2G,Cigars,TSP,%,3
""",
    "data/2025/parameters.csv": "name,category,unit,value\nsulphur_content,1A3c,ppm,10\n",
    "data/2025/emissions.csv": """category,pollutant,unit,1990,2023
1A3bi,NOx,kt,80,20.5
1A3bii,NOx,kt,NE,15
3B1a,NH3,kt,34,17
""",
}


def catalogue_in(folder):
    return Catalogue(edition_of(write(folder, FILES)))


def passage(where, pollutant=""):
    """`where` is a category's code, a part's name, or empty for a page."""
    document = Document(file="old.docx", blocks=())
    found = Passage(document=document, destination=Destination(home=Home.PAGE), blocks=(), pollutant=pollutant)
    if where[:1].isdigit():
        return replace(found, destination=Destination(home=Home.CATEGORY, name=where), category=where)
    if where:
        return replace(found, destination=Destination(home=Home.PART, name=where), category="2G", part=where)
    return found


def named(catalogue, where, words, unit="", pollutant=""):
    place = passage(where, pollutant)
    return catalogue.find(replace(catalogue.read(words, place), unit=unit), place)
