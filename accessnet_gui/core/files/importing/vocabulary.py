"""What headers mean, in the main European languages and a few others."""

import re
from functools import lru_cache

from accessnet_gui.core.basemap.name_search import folded

EXACT, WORD, HINT = 3, 2, 1
"""How well a header fits: it is a known name, holds one as a word, or merely suggests one."""

_CAMEL_CASE = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"[^\W\d_]+|\d+")


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """Lower-case words without accents: "IdStacji" and "ID_STACJI" give the same."""
    text = re.sub(r"(?i)([kmgt])(bps|bit)", lambda unit: unit[0].lower(), text[:200])
    return tuple(_WORD.findall(folded(_CAMEL_CASE.sub(" ", text))))


def names(text: str) -> frozenset[str]:
    """A set of names, each run together as headers are before they are compared."""
    return frozenset(folded(text).split())


_NAMES = {
    "longitude": names(
        "lon long lng longitude longitud longitudine longitudinea longtitude logitude longi xlon "
        "xlong längengrad laengengrad länge laenge lengtegraad lengte długość dł délka dĺžka "
        "hosszúság boylam längdgrad lengdegrad længdegrad pituusaste ilguma dužina dolžina bujur "
        "долгота довгота дължина μήκος 经度 經度 経度 경도"
    ),
    "latitude": names(
        "lat latitude latitud latitudine latitudinea lattitude latitute lati ylat breitengrad "
        "breite breedtegraad breedte szerokość szer šířka szélesség enlem breddgrad breddegrad "
        "leveysaste platuma širina lintang широта ширина πλάτος 纬度 緯度 위도"
    ),
    "easting": names(
        "x e easting eastings east est este ost öst øst oost rechtswert ostwert abscisse xcoord "
        "coordx xcoordinate utmx utme xutm xpos posx pointx geox xlamb xl"
    ),
    "northing": names(
        "y n northing northings north nord norte noord hochwert nordwert ordonnée ycoord coordy "
        "ycoordinate utmy utmn yutm ypos posy pointy geoy ylamb yl"
    ),
    "position": names(
        "coordinates coordinate coords coord coordonnées coordenadas koordinaten współrzędne "
        "souřadnice координаты wkt wkb geometry geom thegeom géométrie geometria geopoint point "
        "location position localisation geolocation gps latlon latlng latlong lonlat lnglat "
        "longlat xy"
    ),
    "id": names(
        "id identifier identifiant identificador identificativo identyfikator kennung uid uuid "
        "guid идентификатор"
    ),
    "name": names(
        "name nom nombre nome naam nazwa název naziv név navn namn nimi nume denumire bezeichnung "
        "denominación denominazione dénomination designação название наименование назва όνομα "
        "ονομασία 名称 名稱 sitename"
    ),
    "link": names(
        "link linktype rate bitrate datarate linkrate speed linkspeed bandwidth bw demand "
        "débit lien liaison typedelien bandepassante bandbreite datenrate geschwindigkeit "
        "anschluss velocidad anchodebanda enlace velocità collegamento velocidade "
        "larguradebanda snelheid bandbreedte przepustowość prędkość łącze rychlost hastighet "
        "скорость kbps mbps gbps mbit mbits"
    ),
    "pinned_site": names("pinnedsite pinnedto pinned pin siteimposé"),
    "opening_cost": names(
        "openingcost opening cost sitecost capex fixedcost setupcost buildcost oneoffcost coût "
        "coûtdouverture kosten eröffnungskosten coste costo custo koszt costedeapertura"
    ),
    "per_year": names(
        "peryear yearly annual annually year yr pa opex annuel annuelle an jährlich jahr "
        "jahrespreis jahreskosten anual año ano annuo annuale anno jaar jaarlijks rocznie roczny"
    ),
    "per_month": names(
        "permonth monthly month mo mrc mensuel mensuelle mois monatlich monat monatspreis mensual "
        "mes mensal mensile mese maand maandelijks miesięcznie miesięczny"
    ),
    "install": names(
        "install installation setup oneoff once nrc otc upfront capex fas einmalig instalación "
        "installazione instalação attivazione eenmalig instalacja"
    ),
    "price": names(
        "price cost quote amount fee charge rent prix coût tarif loyer preis kosten miete precio "
        "coste costo prezzo preço custo prijs cena koszt"
    ),
    "status": names("status statut état estado stato"),
    "max_routers": names("maxrouters mostrouters routerlimit"),
    "max_mbps": names("maxmbps mostmbps mbpslimit"),
    "terminal": names(
        "terminal terminals terminaux terminales terminale customer customers client clients "
        "cliente clientes kunde kunden klant klient subscriber subscribers"
    ),
    "site": names(
        "site sites pop pops hub hubs exchange exchanges candidate candidates standort standorte "
        "sitio sitios sito siti węzeł tower towers antennas"
    ),
    "available": names("available availability feasible disponible verfügbar disponibile"),
    "crs": names("epsg srid crs srs"),
}
_HINTS = {
    "id": names(
        "code ref reference key no nr num number numéro nummer número numer código codice cod kod "
        "urn fid gid objectid код"
    ),
    "name": names(
        "label title libellé titre titel intitulé appellation terminal site school customer "
        "client station place town city village commune ville ort standort miejscowość localidad "
        "comune"
    ),
}
# Words that add nothing to a header's meaning, and words that give it another.
_FILLERS = names(
    "wgs 84 wgs84 4326 dd deg degree degrees decimal dec geo geog geogr gps coord coordinate "
    "coordonnée coordenada koordinate in en m km eur usd gbp chf s kbps mbps gbps mbit"
)
_SPOILERS = {
    "id": names("post postal zip phone tel telephone fax house street country of"),
    "name": names("id code type"),
}


def fit(header: str, meaning: str) -> int:
    """How well a header fits a meaning: `EXACT`, `WORD`, `HINT` or 0."""
    words, known = words_of(header), _NAMES[meaning]
    telling = [word for word in words if word not in _FILLERS]
    if "".join(words) in known or "".join(telling) in known:
        return EXACT
    if meaning == "name" and words[:1] == ("nombre",) and "de" in words:  # French for a count.
        return HINT
    if not _SPOILERS.get(meaning, frozenset()).isdisjoint(words):
        return 0
    if not known.isdisjoint(words):
        return WORD
    # Headers in capitals run their words together: SCHOOLNAME, DECIMALLATITUDE, SITEID.
    joined = "".join(words)
    run_on = (name for name in known if len(name) > 6 or name in ("name", "id"))
    if any(joined.endswith(name) or joined.startswith(name) for name in run_on):
        return HINT
    return 0 if _HINTS.get(meaning, frozenset()).isdisjoint(words) else HINT


def other_words(header: str, meaning: str) -> tuple[str, ...]:
    """What tells "start_lat" from "end_lat"."""
    return tuple(word for word in words_of(header) if word not in _NAMES[meaning])
