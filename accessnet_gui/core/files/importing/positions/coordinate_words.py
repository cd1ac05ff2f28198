"""What headers say about places, beyond the usual names of the two axes."""

from functools import lru_cache
from typing import Literal

from accessnet_gui.core.files.importing.tables.vocabulary import EXACT, WORD, fit, words_of

Subject = Literal["address", "telephone", "grid reference", "zone", "hemisphere", "angle part"]


def _phrases(text: str) -> frozenset[str]:
    """Each run together, as headers are before they are compared."""
    return frozenset("".join(words_of(phrase)) for phrase in text.split())


# In languages that take several words for an axis, or put no spaces around it.
_AXES = {
    "longitude": _phrases(
        "خط_الطول خط_طول خطوط_الطول الطول طول_جغرافیایی طول_جغرافيايي طول_البلد קו_אורך देशांतर "
        "देशान्तर দ্রাঘিমাংশ ลองจิจูด ลองติจูด kinh_độ 经度 經度 経度 경도 東経 东经"
    ),
    "latitude": _phrases(
        "خط_العرض خط_عرض دائرة_العرض خطوط_العرض العرض عرض_جغرافیایی عرض_جغرافيايي عرض_البلد "
        "קו_רוחב अक्षांश অক্ষাংশ ละติจูด vĩ_độ 纬度 緯度 위도 北緯 北纬"
    ),
}
_SUBJECTS: dict[Subject, frozenset[str]] = {
    "address": _phrases(
        "address addr street postcode zip zipcode postal adresse rue voie anschrift straße strasse "
        "plz dirección domicilio calle indirizzo endereço morada rua logradouro cep adres straat "
        "ulica adresa ulice cím osoite adress alamat адрес адреса улица διεύθυνση العنوان عنوان "
        "כתובת ที่อยู่ địa_chỉ 地址 住所 所在地 주소"
    ),
    "telephone": _phrases(
        "tel phone telephone mobile cell fax telefax msisdn gsm whatsapp portable telefon teléfono "
        "telefono telefone telefoon rufnummer handy móvil celular cellulare puhelin телефон факс "
        "τηλέφωνο هاتف الهاتف فاكس טלפון โทรศัพท์ 电话 電話 传真 전화 팩스"
    ),
    "grid reference": _phrases("ngr gridref osgr osgb osgrid bng grid osref mapref utm igr"),
    "angle part": _phrases(
        "m min mins minute minutes minuten minutos s sec secs second seconds secondes sekunden seg "
        "segundos"
    ),
    "zone": _phrases("zone zona huso fuso fuseau strefa zon зона utm utmzone"),
    "hemisphere": _phrases("hemisphere hemisferio hemisfério hem hemi band banda letter ns"),
}
_LEAST_RUN_ON = 7
"""A Latin word as long as this is recognised inside another, as in "Telefonnummer"."""


@lru_cache(maxsize=4096)
def axis_fit(header: str, axis: str) -> int:
    """As `fit`, for longitude, latitude, easting or northing."""
    if header.isascii():
        return fit(header, axis)
    joined, known = "".join(words_of(header)), _AXES.get(axis, frozenset())
    own = EXACT if joined in known else WORD * any(phrase in joined for phrase in known)
    return max(own, fit(header, axis))


def is_about(header: str, subject: Subject) -> bool:
    words, known = words_of(header), _SUBJECTS[subject]
    joined = "".join(words)
    if subject == "address" and not {"mail", "email", "ip", "mac", "web"}.isdisjoint(words):
        return False
    return (
        joined in known
        or not known.isdisjoint(words)
        or any(
            phrase in joined
            for phrase in known
            if len(phrase) >= _LEAST_RUN_ON or not phrase.isascii()
        )
    )
