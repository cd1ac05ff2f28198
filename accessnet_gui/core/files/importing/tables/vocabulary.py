"""What headers mean, in the main European languages and a few others."""

import re
from functools import lru_cache

from accessnet_gui.core.files.importing.choices import RULE_FIELDS
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.parsing.amounts.wording import CAMEL_CASE
from accessnet_gui.core.parsing.name_search import folded

EXACT, WORD, HINT = 3, 2, 1
"""How well a header fits: it is a known name, holds one as a word, or merely suggests one."""

_WORD = re.compile(r"[^\W\d_]+|\d+")


@lru_cache(maxsize=4096)
def words_of(text: str) -> tuple[str, ...]:
    """Lower-case words without accents: "IdStacji" and "ID_STACJI" give the same."""
    text = re.sub(r"(?i)([kmgt])(bps|bit)", lambda unit: unit[0].lower(), text[:200])
    return tuple(_WORD.findall(folded(CAMEL_CASE.sub(" ", text))))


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
        "ονομασία 名称 名稱 sitename bezeichnun اسم الاسم نام שם adı isim nama tên jina име"
    ),
    "link": names(
        "link linktype rate bitrate datarate linkrate speed linkspeed bandwidth bw demand "
        "débit lien liaison typedelien bandepassante bandbreite datenrate geschwindigkeit "
        "anschluss velocidad anchodebanda enlace velocità collegamento velocidade "
        "larguradebanda snelheid bandbreedte przepustowość prędkość łącze rychlost hastighet "
        "скорость kbps mbps gbps mbit mbits"
    ),
    "pinned_site": names("pinned pin siteimposé"),
    "backup_link": names(
        "backup protected protection protect redundant redundancy resilient resilience failover "
        "standby dualhomed secondlink secondarylink secours protégé sécurisé redondance redondant "
        "redundanz geschützt ersatzleitung zweitanbindung respaldo protegido redundancia "
        "redundante protetto ridondanza ridondante redundantie zapasowe резерв резервный"
    ),
    "essential": names(
        "mustserve mustbeserved mustconnect critical essentiel essentielle indispensable esencial "
        "imprescindible essencial essenziale essenziell unverzichtbar essentieel niezbędny"
    ),
    "weight": names("weights weighting pondération gewichtung ponderación ponderação weging"),
    "pupils": names(
        "pupils students learners enrolment enrollment enrolments enrollments enrolled roll nor "
        "élèves étudiants effectif effectifs inscrits schüler schülerzahl schülerinnen schueler "
        "schuelerzahl studierende alumnos alumnado estudiantes matrícula matrículas matriculados "
        "alunos estudantes alunni studenti iscritti leerlingen studenten elever oppilaat "
        "oppilasmäärä uczniowie uczniów žáci žáků tanulók elevi öğrenci ученики учеников учащихся "
        "учнів μαθητές siswa murid wanafunzi 学生数 学生人数 生徒数 児童数 학생수 الطلاب التلاميذ"
    ),
    "people": names(
        "population inhabitants residents households homes beds patients staff employees users "
        "habitants ménages lits einwohner haushalte betten población habitantes hogares camas "
        "população abitanti popolazione inwoners ludność население"
    ),
    "mass": names(
        "kg kgs g t lb lbs oz ton tons tonne tonnes kilo kilos kilograms grams pounds kn gross net"
    ),
    "zone": names(
        "zones zona strefa зона failurezone failuredomain faultdomain availabilityzone riskgroup "
        "sharedriskgroup srlg srg zonedepanne ausfallzone"
    ),
    "land_use": names(
        "residential commercial industrial agricultural urban suburban rural periurban mixed "
        "résidentiel résidentielle industriel industrielle agricole urbain urbaine rurale urbana "
        "urbano residencial comercial wohngebiet gewerbegebiet mischgebiet"
    ),
    "service": names(
        "service servicetype product produit produkt producto prodotto servicio servizio serviço "
        "dienst usługa technology technologie tecnología carrier operator opérateur provider "
        "supplier fournisseur anbieter proveedor"
    ),
    "direction": names(
        "download upload down up downstream upstream downlink uplink dl ul descendant montant "
        "descendente ascendente bajada subida descarga pobieranie wysyłanie"
    ),
    "period": names(
        "period periodo période periode zeitraum periodicity frequency billing billed recurrence "
        "cycle interval basis périodicité fréquence facturation abrechnung turnus intervall "
        "zahlweise periodicidad frecuencia periodicidade periodicità frequenza okres периодичность"
    ),
    "currency": names(
        "currency ccy curr cur devise monnaie währung waehrung moneda divisa moeda valuta waluta "
        "měna валюта 通貨 货币 币种 통화 العملة"
    ),
    "scale": names("scale multiplier unit units unité einheit unidad unidade unità eenheid"),
    "status": names("sitestatus statut état estado stato статус"),
    "max_routers": names("maximumrouters mostrouters"),
    "max_mbps": names("mostmbps mbpslimit"),
    "rule": names(
        "required mandatory must excluded exclude forbidden barred existing installed max maximum "
        "limit obligatoire exclu existant obligatorio excluido existente pflicht bestand "
        "usable allowed permitted eligible suitable viable approved utilisable autorisé nutzbar"
    ),
    "area": names(
        "town township city village municipality mcd county district borough ward parish region "
        "province state country suburb neighbourhood neighborhood locality admin adm lga authority "
        "commune ville département quartier ort gemeinde stadt kreis bezirk ortsteil municipio "
        "localidad provincia barrio distrito bairro cidade comune gemeente miejscowość gmina "
        "powiat город район область المدينة المحافظة"
    ),
    "no_name": names(
        "address addr adr street road adresse rue voie strasse anschrift dirección domicilio calle "
        "endereço logradouro indirizzo via adres ulica lokalizacja адрес улица العنوان διεύθυνση "
        "comment comments note notes remark remarks commentaire bemerkung observaciones contact "
        "owner operator manager director principal head headteacher first last email status type "
        "category file layer source postcode zip phone hours date"
    ),
    "terminal": names(
        "terminal terminals terminaux terminales terminale customer customers client clients "
        "cliente clientes kunde kunden klant klient subscriber subscribers"
    ),
    "site": names(
        "site sites pop pops hub hubs exchange exchanges candidate candidates standort standorte "
        "sitio sitios sito siti węzeł tower towers antennas"
    ),
    "hub": names("hub hubs corenode corenodes gateway gateways"),
    "uplink_mbps": names(
        "existinguplink existingbackhaulcapacity currentbackhaul installedbackhaul ownbackhaul "
        "ownedbackhaul backhaulexistant collecteexistante vorhandenesbackhaul backhaulexistente"
    ),
    "backhaul": names("backhaul uplink uplinks collecte backbone zuführung"),
    "available": names(
        "available availability feasible feasibility serviceable disponible éligible faisabilité "
        "verfügbar machbar disponibile disponível beschikbaar dostępny"
    ),
    "crs": names("epsg srid crs srs"),
}
# A declared field also answers to its key and its titles.
_NAMES |= {
    key: _NAMES.get(key, frozenset()) | {"".join(words_of(n)) for n in (key, a.title, *a.formerly)}
    for attributes in RULE_FIELDS.values()
    for key, a in attributes.items()
}
_HINTS = {
    "id": names(
        "code ref reference key no nr num number numéro nummer número numer código codice cod kod "
        "urn fid gid objectid код"
    ),
    "name": names(
        "label title libellé titre titel intitulé appellation terminal site school customer "
        "client station place town city village commune ville ort standort miejscowość localidad "
        "comune facility centro établissement etablissement einrichtung schule école escuela "
        "escola colegio scuola hospital clinic institution building branch"
    ),
}
# Words that add nothing to a header's meaning, and words that give it another.
_FILLERS = names(
    "wgs 84 wgs84 4326 dd deg degree degrees decimal dec geo geog geogr gps coord coordinate "
    "coordonnée coordenada koordinate in en m km eur usd gbp chf s kbps mbps gbps mbit"
)
YES = names(
    "yes y true 1 ok available feasible quoted onnet oui vrai ja wahr si sí sim tak да disponible"
)
NO = names(
    "no n false 0 unavailable notavailable notfeasible infeasible notserviceable noservice nobid "
    "noquote nooffer declined barred non faux indisponible nondisponible nonéligible nein falsch "
    "nichtverfügbar nodisponible indisponível nee não nie нет"
)
BARRING = (NO - {"0"}) | {"x", "na", "inf"}
"""In place of a price."""
_SPOILERS = {
    "id": names("post postal zip phone tel telephone fax house street country of"),
    "name": names("id code type"),
    "pupils": names("id code per par pro por ratio percent pct share rate year date fee cost"),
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


def yes_or_no(cell: str) -> str:
    word = "".join(words_of(cell.removesuffix(".0")))
    if word not in YES | NO:
        raise InputError(f'"{cell[:60]}" is not yes or no.')
    return "yes" if word in YES else "no"


def other_words(header: str, *meanings: str) -> tuple[str, ...]:
    """What tells "start_lat" from "end_lat"."""
    return tuple(w for w in words_of(header) if not any(w in _NAMES[m] for m in meanings))
