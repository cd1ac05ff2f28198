"""What the heading of a column of amounts says: which charge it is, and on what terms."""

import re
from functools import lru_cache
from typing import NamedTuple

from accessnet_gui.core.parsing.amounts.terms import Period, Terms, take_terms
from accessnet_gui.core.parsing.amounts.wording import Lexicon, Wording, any_of

_CHARGES = Lexicon(
    {
        "installation": "install installs installation* instal* inst монтаж* установк* 安装 設置 "
        "설치 *تركيب* kurulum asennus* telepítés* εγκατάστασ* pemasangan",
        "setup": "setup set-up einrichtung* bereitstellung* mise-en-service frais-d-accès "
        "provision* alta etablering* oprettelse* uppstart* opstart* zřízení zřizovací",
        "activation": "activation* activación ativação attivazione aktivierung* aktywac* 开通 開通",
        "opening": "opening ouverture eröffnung* apertura abertura otwarcia invest* inversión",
        "rent": "rent rents rental* lease leasing subscription loyer* location-mensuelle "
        "redevance* abonnement* *miete miet* pacht grundgebühr alquiler renta arriendo cuota abono "
        "aluguel aluguer mensalidade canone affitto *huur czynsz abonament* nájem* *hyra *leie "
        "*leje *vuokra bérleti kira sewa chirie аренд* абонент* оренд* ενοίκιο 租金 租 賃料 家賃 "
        "임대료 *إيجار*",
        "upkeep": "maintenance upkeep o-m entretien wartung* instandhaltung* mantenimiento "
        "manutenção manutenzione onderhoud* utrzymani* обслуживан* 维护 保守 *صيانة*",
        "running": "opex running operating recurring récurrent* recurrente* recorrente* ricorrent* "
        "laufend* wiederkehrend* betrieb* exploitation fonctionnement ongoing",
        "connection": "connection* connect raccordement* anschluss* conexión conexão ligação "
        "allaccio allacciamento aansluit* przyłącz* anslutning* подключени* підключен*",
        "works": "construction* build civil civils works fit-out fitout ecc eccs dig digging "
        "trenching génie-civil travaux tiefbau* baukosten* obra obras 工事",
        "survey": "survey étude",
        "equipment": "equipment hardware cpe router routers équipement* matériel equipo* gerät*",
        "line": "line circuit access tail ligne leitung* línea",
        "port": "port",
        "backhaul": "backhaul transport transit",
        "power": "power electricity energy électricité énergie strom* energía energia",
        "land": "land ground terrain grundstück* terreno",
        "support": "support sla",
        "licence": "licence license permit wayleave lizenz*",
        "admin": "admin administration management gestion verwaltung*",
        "insurance": "insurance assurance versicherung*",
        "security": "security gardiennage",
    }
)
_PAID_ONCE = {"installation", "setup", "activation", "opening", "connection", "works", "survey"}
_RECURRING = {"rent", "upkeep", "running"}
# These are money by themselves. "Power" or "Port" is only beside a word such as "cost".
_PLAINLY_MONEY = {"installation", "setup", "activation", "opening", *_RECURRING}
_WHOLE = {"opening", "running"}
"""Names for all that is paid once, or again and again, rather than for one charge."""

_COST = (
    "cost costs *kosten coût coûts coste costes costo costos costi custo custos koszt* *kostnad* "
    "náklady maliyet* biaya затрат* стоимост* вартість κόστος 成本 費用 费用 비용 *تكلفة*"
)
_PRICE = (
    "price prices pricing quote quotes quoted offer amount amounts fee fees charge charges tariff* "
    "payment* prix tarif* montant* frais *preis preise *gebühr *gebühren *entgelt *entgelte "
    "*betrag precio* importe* cargo cargos preço* valor valores taxa prezz* importo importi "
    "contributo *prijs prijzen *bedrag *tarief cena ceny opłat* kwota poplat* *pris priser *avgift "
    "*afgift *maksu hinta díj* fiyat* ücret* harga giá phí preț цена цены ціна плата платеж* "
    "тариф* сумма τιμή 价格 價格 価格 料金 金额 金額 费 費 料 요금 가격 금액 *سعر* *رسوم* מחיר "
    "ราคา"
)
_TOTAL = (
    "total totals totale totaal* gesamt* summe sum subtotal tcv tco npv razem łączn* suma celkem "
    "totalt итого всего 合计 合計 总 総 총 *إجمالي* contract-value lifetime whole-life"
)
_ADJUSTMENT = (
    "discount* rebate remise rabais rabat* descuento desconto sconto korting скидк* 折扣 割引 qty "
    "quantity quantité anzahl menge cantidad quantidade quantità aantal ilość количество 数量"
)
_NO_CHARGE = (
    "% percent pct vat tva mwst iva btw gst tax increase escalat* index* uplift margin saving* "
    "revenue* income turnover umsatz budget deposit penalty termination cancellation previous old "
    "centre center *stelle date dates datum fecha data time lead delay délai plazo duration durée "
    "dauer *laufzeit looptijd permanencia durata prazo срок duración days weeks hours free "
    "exchange-rate fx id ids ref reference number no nr num code version valid* expiry expires "
    "start end review"
)
_MEASURE = (
    "term terms months years mois monate meses contract contrat vertrag* contrato period km m "
    "metres meters miles distance* distancia entfernung length longueur länge mbps gbps kbps mbit "
    "gbit mb gb tb speed bandwidth débit bandbreite velocidad capacity traffic volume kw kwh mwh "
    "latency ms availability uptime height area lat lon latitude longitude x y zip postcode postal "
    "phone tel band zone class type category rank score priority row item position pos count "
    "visitors visits pupils students users population customers passengers rainfall"
)
_PER_UNIT = (
    r"(?<!\S)(?:/|per|par|pro|por|je|za) "
    r"(?:k?m|kilomet\S+|met[er]\S+|miles?|[mg]b\S*|kwh?|sq\S*|ft|ports?|units?|users?)(?!\S)"
)
_RATE = r"(?<!\S)\d+ (?:[kmg]|[kmg]b\S*)(?!\S)"
_FILLERS = (
    "in en em of de del des du da do di d l the a à for pour para per par por pro je al and et und "
    "e w в на s x × all are is site sites link fixed fixe estimated est unit rate figures shown"
)
_FAINT = re.compile(
    r"(?i)\W*(p\.?[amw]\.?|arc|fas|mtl|otf|uni(que|c[oa])|lunar|quarter|trimestre|quartal|kwartaal"
    r"|semestre)\W*"
)
"""Alone, these are more often a state, a district or a date than a period of payment."""


class Heading(NamedTuple):
    terms: Terms
    charges: frozenset[str]
    """Which charges it names; none for a plain "Price" or "MRC"."""
    names_price: bool
    """Whether a word in it, or a currency, means money."""
    is_cost: bool
    recurs: bool
    is_total: bool
    adjusts: bool
    """A discount or a quantity, which would change the price beside it."""
    per_unit: bool
    """A price for each km or Mbps, rather than for the whole."""
    is_no_charge: bool
    """A tax, a date or a reference number."""
    measures: bool
    """It has a word for what is not money, such as a term or a distance."""
    is_faint: bool
    """Its period rests on a word that means little by itself."""
    period: Period | None
    """As stated, or as its charge implies."""
    rest: tuple[str, ...]
    """The words that were not understood."""

    @property
    def is_paid(self) -> bool:
        """Whether it speaks of a period of payment."""
        return bool(self.terms.period or "period" in self.terms.unclear) and not self.is_faint


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading:
    wording = Wording(text)
    terms = take_terms(wording, text)

    def has(phrases: str) -> bool:
        return bool(wording.take(any_of(phrases)))

    per_unit = bool(wording.take(_PER_UNIT))
    rates = tuple(found[0] for found in wording.take(_RATE))
    is_total, adjusts, is_no_charge = has(_TOTAL), has(_ADJUSTMENT), has(_NO_CHARGE)
    charges = set(wording.meanings(_CHARGES))
    is_cost, is_price, measures = has(_COST), has(_PRICE), has(_MEASURE)
    has(_FILLERS)
    if not terms.currency and _has_unknown_unit(text, wording.rest):
        terms = terms._replace(unclear=terms.unclear | {"currency"})
    recurs = bool(charges & _RECURRING)
    is_once = bool(charges & _PAID_ONCE) and not recurs and "period" not in terms.unclear
    return Heading(
        terms,
        frozenset(charges - _WHOLE),
        is_cost or is_price or bool(terms.currency or (charges & _PLAINLY_MONEY and not measures)),
        is_cost,
        recurs,
        is_total,
        adjusts,
        per_unit,
        is_no_charge,
        measures,
        terms.by_noun or bool(_FAINT.fullmatch(text)),
        "one-off" if is_once and (terms.by_noun or not terms.period) else terms.period,
        wording.rest + rates,
    )


def _has_unknown_unit(text: str, rest: tuple[str, ...]) -> bool:
    """A short word alone in brackets may be a currency whose name is not known."""
    lone = " ".join(re.findall(r"\(([^\W\d_]{1,7})\.?\)", text))
    return not set(Wording(lone).rest).isdisjoint(rest)
