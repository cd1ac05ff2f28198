"""What the words around a number say of it: its period, its scale and its currency."""

import re
from collections.abc import Collection
from functools import lru_cache
from typing import Literal, NamedTuple

from accessnet_gui.core.parsing.amounts.currencies import (
    currency_pattern,
    part_scales_from_codes,
    take_currencies,
)
from accessnet_gui.core.parsing.amounts.wording import Lexicon, Wording, any_of

Period = Literal["yearly", "half-yearly", "quarterly", "monthly", "weekly", "one-off"]
TIMES_A_YEAR: dict[Period, int] = {
    "yearly": 1,
    "half-yearly": 2,
    "quarterly": 4,
    "monthly": 12,
    "weekly": 52,
}
_BY_MONTHS: dict[int, Period] = {12: "yearly", 6: "half-yearly", 3: "quarterly", 1: "monthly"}


class Terms(NamedTuple):
    """Each is None where the words do not say."""

    period: Period | None = None
    scale: float | None = None
    currency: str | None = None
    unclear: frozenset[str] = frozenset()
    """Which of the three are spoken of, but in several ways or in one that is not known."""
    spans: bool = False
    """Whether a stretch of time is named, as in "36 months" or "year 1"."""
    by_noun: bool = False
    """Whether the period rests on a bare noun: "Year" heads dates more often than prices."""


_PERIODS: Lexicon[Period | None] = Lexicon(
    {
        None: "bi-month* bimonth* bimestr* bimensu* semi-month* twice-month* bi-week* biweek* "
        "fortnight* quincenal* quinzenal* bi-annual* biannual* biennial* biennal* bienal* "
        "bisannuel* trienn* trienal* cuatrimestr* quadrimestr* zweimonat* zweijähr* daily hourly "
        "diario diaria journalier* täglich* 4-weekly four-weekly",
        "half-yearly": "half-year* halfyear* semi-annual* semiannual* six-monthly 6-monthly "
        "twice-a-year twice-yearly semestr* halbjahr* halbjähr* halfjaar* halvår* półrocz* "
        "полугод* 半年 半期 반기 نصف-سنوي*",
        "quarterly": "quarter quarterly qtr qtrly qtly qrc p-/-q 3-monthly three-monthly trimestr* "
        "quartal* vierteljähr* vierteljahr* kwartaal* kwartal* kvartal* čtvrtlet* negyedév* "
        "квартал* ежеквартал* 季度 每季 四半期 분기 ربع-سنوي*",
        "one-off": "one-off oneoff one-time onetime once-off once non-recurring nonrecurring "
        "non-récurrent* no-recurrente* não-recorrente* nrc nrcs nrf otc otf upfront up-front "
        "lump-sum single-payment capex fas unique une-fois ponctuel* único única únicos una-vez "
        "una-tantum einmal* eenmalig* jednoraz* engång* engang* kerta* egyszeri tek-sefer* разов* "
        "единоврем* одноразов* εφάπαξ 一次性 初期 一時金 일회성 مرة-واحدة sekali",
        "monthly": "monthly mthly mrc mrcs mrr mrf pcm pm p-m p-/-m mtl mensuel* mensual* mensal* "
        "mensil* monatl* monats* maandelijk* maandp* maandh* maandb* maandt* maandk* miesięczn* "
        "měsíčn* mesačn* månads* månatlig* månedl* måneds* kuukausi* havi havonta lunar lunară "
        "aylık bulanan ежемесяч* месячн* щоміс* μηνια* 月額 月额 月租 月费 月費 每月 毎月 月間 "
        "월간 매월 *شهري* חודשי* รายเดือน hàng-tháng",
        "yearly": "yearly annual annually annuali* annum pa p-a p-/-a p-j arc yrc annuel* anual* "
        "annuo annua annui annue annuale jährl* jaehrl* jahres* jaarl* jaarp* jaarh* jaarb* jaart* "
        "jaark* roczn* ročn* årlig* årsa* årsk* årsh* årsl* årsp* vuosim* vuosiv* éves évente "
        "yıllık tahunan ежегод* годов* щоріч* річн* ετησι* ετήσι* 年額 年额 年租 年费 年費 每年 "
        "毎年 年間 연간 매년 *سنوي* שנתי* รายปี hàng-năm",
        "weekly": "weekly pw hebdomadaire* semanal* settimanal* wöchentl* wekelijk* tygodniow*",
    }
)
_MONTHS = "month months mo mos mth mths mois monat monate monaten mes meses mese mesi maand mnd "
_YEARS = "year years yr yrs annum ans année années jahr jahre jahren año años anno anni jaar rok "
# Short words that name a period only after "per" or a number.
_UNITS: Lexicon[int] = Lexicon(
    {
        1: _MONTHS + "mon maanden miesiąc* mies m-c mc měsíc* měs månad* mån måned* md kk hó hónap "
        "lună ay bulan tháng месяц* мес місяць міс μήνα 月 ヶ月 か月 个月 월 개월 شهر الشهر เดือน",
        12: _YEARS + "an a y j lat lata år vuosi év yıl tahun năm год года рік έτος 年 년 سنة ปี",
        0: "day days jour jours día días tag giorno dag hour hours heure hora stunde",
    }
)
_PER = (
    "/ per par pro por al all a an à au ao je na za w в за на pr om i each every chaque cada alle"
)
_COUNTS = "one two three four five six ten twelve first 1-st second premier première primer erste*"
_WEEK = "week wk semaine semana woche settimana"
# As in "rent_month". Plurals are left out: "Term (months)" states no period.
_BARE_NOUNS: Lexicon[Period] = Lexicon(
    {
        "monthly": "month mo mth mois monat mes mese maand mnd miesiąc месяц 月 월",
        "yearly": "year yr an année jahr año anno jaar rok год 年 년 연",
        "weekly": _WEEK,
    }
)

_SCALES: Lexicon[float] = Lexicon(
    {
        1e9: "billion billions bn milliard* mrd mld mil-millones miles-de-millones млрд 十億",
        1e8: "億 亿 억",
        1e7: "crore crores 千万",
        1e6: "million* millon* milion* milhão milhões miljoen* miljon* mio mln mill mn mnkr "
        "milyon juta triệu млн миллион* 百万 百萬 백만 مليون ملايين",
        1e5: "lakh lakhs lac lacs",
        1e4: "万 萬 만",
        1e3: "thousand thousands thous ths thsd millier* miles-de milhares migliaia mila tausend* "
        "tsd duizend* tys tysiąc* tis tusen* tusind* ezer ribu nghìn тыс тысяч* тис χιλ* 千 천 ألف "
        "آلاف",
        0.01: "cents pence centimes centavos céntimos",
    }
)
_LETTERS = {"k": 1e3, "t": 1e3, "mil": 1e3, "m": 1e6, "mm": 1e6}
_NOT_COUNTED = r"(?<!\S)(?<!\d )(?<!/ )(?<!\bp )(?<!per )"
"""In "100 M" the letter belongs to the number, and in "€/m" it is a month or a metre."""
_TAXES = (
    "ht h-t htva hors-taxe hors-taxes net netto ttc brutto ex-vat excl-vat excluding-vat exc-vat "
    "plus-vat inc-vat incl-vat including-vat ex-gst excl-tax vat-excluded zzgl-mwst inkl-mwst "
    "exkl-mwst sin-iva con-iva más-iva iva-esclusa excl-btw incl-btw без-ндс с-ндс 税抜 税込 税別"
)


@lru_cache(maxsize=4096)
def terms_in(text: str) -> tuple[Terms, tuple[str, ...]]:
    """The terms that a text states, and its other words."""
    wording = Wording(text)
    return take_terms(wording, text), wording.rest


def take_terms(wording: Wording, text: str) -> Terms:
    wording.take(any_of(_TAXES))
    part_scales_from_codes(wording)
    periods, spans = _take_periods(wording)
    scales = _take_scales(wording, is_spanish=bool(re.search(r"(?i)R\$|\b(em|en|reais)\b", text)))
    currencies = take_currencies(wording, text)
    if by_noun := not periods and not spans:
        periods = set(wording.meanings(_BARE_NOUNS))
    found: dict[str, Collection[object]] = {
        "period": periods,
        "scale": scales,
        "currency": currencies,
    }
    unclear = frozenset(name for name, said in found.items() if len(said) > 1 or None in said)
    return Terms(
        None if "period" in unclear else next(iter(periods), None),
        None if "scale" in unclear else next(iter(scales), None),
        None if "currency" in unclear else next(iter(currencies), None),
        unclear,
        spans,
        by_noun and bool(periods),
    )


def _take_periods(wording: Wording) -> tuple[set[Period | None], bool]:
    per = any_of(_PER)
    periods: set[Period | None] = set(wording.meanings(_PERIODS))
    if wording.take(f"{per} {any_of(_WEEK)}"):
        periods.add("weekly")
    wording.take(f"{per} \0")  # What "per quarter" leaves.
    spans = False
    for months, unit in _UNITS.patterns.items():
        if wording.take(rf"{per} (?:calendar )?{unit}"):
            periods.add(_BY_MONTHS.get(months))
        for found in wording.take(rf"{any_of('per par pro every cada alle')} (\d{{1,3}}) {unit}"):
            periods.add(_BY_MONTHS.get(months * int(found[1])))
        if months:
            count = rf"(?:(?<!\S)\d{{1,3}}|{any_of(_COUNTS)})"
            spans |= bool(wording.take(rf"{count} {unit}(?: term| contract)?"))
    spans |= bool(wording.take(rf"{any_of(_MONTHS + _YEARS + 'y')} \d(?!\S)"))
    return periods, spans


def _take_scales(wording: Wording, *, is_spanish: bool) -> set[float | None]:
    currency, letter = currency_pattern(), f"({'|'.join(_LETTERS)})(?!\\S)"
    scales: set[float | None] = set()
    for scale, pattern in _SCALES.patterns.items():
        if wording.take(rf"(?<!\d ){pattern}"):  # "2 million homes" is no scale.
            scales.add(scale)
    letters = wording.take(rf"{_NOT_COUNTED}{letter}(?= {currency})")
    # The currency stays, for whoever takes it next.
    wording.rewrite(rf"({currency}) (?:\( )?{letter}(?! 2)", r"\1 ^\2")
    letters += wording.take(rf"\^{letter}") + wording.take(rf"{_NOT_COUNTED}(k)(?!\S)")
    # "mil" is a thousand in Spanish and Portuguese, and a million in English.
    scales.update(None if m[1] == "mil" and not is_spanish else _LETTERS[m[1]] for m in letters)
    if wording.take(rf"{_NOT_COUNTED}(?:m|mm|mil|miles)(?!\S)(?! 2)"):
        scales.add(None)
    zeros = wording.take(r"(?<!\S)(000|000000)(?: s)?(?!\S)")
    zeros += wording.take(r"(?<!\S)(?:x|×|in|en|em|i|w|v) 1(000|000000)(?: s)?(?!\S)")
    zeros += wording.take(rf"(?<=\( )1(000|000000)(?: s)?(?= \)| {currency})")
    scales.update(float(f"1{found[1]}") for found in zeros)
    if wording.take(rf"(?<!\S)10{{3,6}}(?= {currency})") or wording.take(r"(?<!\S)10 [36](?!\S)"):
        scales.add(None)
    return scales
