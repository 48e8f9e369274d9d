"""How a chapter's figures are calculated: formulas, parameters, and the guidebook's tables."""

from functools import cached_property

from markupsafe import Markup

from generator.calc.expressions import Function
from generator.calc.figures import Figure
from generator.facts.equations import Equation, Equations, Scope, equations_of
from generator.facts.factor_origins import (
    Calculated,
    FactorOrigin,
    Figures,
    Share,
    TableInUse,
    factor_origins,
    given_directly,
)
from generator.facts.method import Method, method_of
from generator.facts.notation import Constant, Piece, Quantity
from generator.facts.parameters import Grid, ParameterTables, annual_groups, parameter_tables
from generator.facts.subject import Subject
from generator.facts.unit_conversions import Conversion, factor_conversions, reported_conversions
from generator.render.reach import for_templates
from generator.render.text import Text
from generator.render.unit_text import with_subscripts
from generator.render.views.citations import Citation
from generator.render.views.context import Context
from generator.render.views.parameters import (
    GridView,
    ParameterView,
    QuantityView,
    Remarks,
    remark_views,
    remarks_under_a_table,
)
from generator.render.views.values import Value


@for_templates()
class PieceView:
    """`kind` is quantity, number, function or sign."""

    def __init__(self, context: Context, piece: Piece) -> None:
        self.content: QuantityView | Markup | str
        if isinstance(piece, Quantity):
            self.kind, self.content = "quantity", QuantityView(context, piece)
        elif isinstance(piece, Constant):
            size = Value(Figure(number=abs(piece.value)), context.style, piece.unit).exact.with_unit
            self.kind, self.content = "number", Markup(("−" if piece.value < 0 else "") + size.__html__())
        else:
            self.kind, self.content = "function" if isinstance(piece, Function) else "sign", piece.value


@for_templates()
class ScopeView:
    def __init__(self, scope: Scope) -> None:
        self.sources = [Text(source) for source in scope.sources]
        self.except_sources = [Text(source) for source in scope.except_sources]
        self.pollutants = list(scope.pollutants)
        self.is_for_all_sources = scope.is_for_all_sources
        self.is_for_all_pollutants = scope.is_for_all_pollutants
        self.is_for_the_rest = scope.is_for_the_rest
        self.is_for_the_whole = scope.is_for_the_whole


@for_templates()
class ConversionView:
    def __init__(self, conversion: Conversion) -> None:
        self.source = with_subscripts(conversion.source.name)
        self.target = with_subscripts(conversion.target.name)
        self.ratio = Text(conversion.source.describe_ratio_to(conversion.target))
        self.is_of_a_term = conversion.is_of_a_term


@for_templates()
class EquationView:
    def __init__(self, context: Context, method: Method, equation: Equation) -> None:
        self.result = QuantityView(context, equation.result)
        self.unit = context.style.unit(equation.unit)
        self.pieces = [PieceView(context, piece) for piece in equation.pieces]
        self.scopes = [ScopeView(scope) for scope in equation.scopes]
        self.conversions = [ConversionView(conversion) for conversion in equation.conversions]
        self.emission_conversions = [ConversionView(conversion) for conversion in equation.emission_conversions]
        self.years = list(equation.years)
        self.is_proxy = equation.is_proxy
        self.is_illustrative = equation.is_illustrative
        self.is_reconstructed = equation.is_reconstructed
        # A row that is typed in part has its remarks under its table.
        typed = {row.id for row in method.inputs}
        self.remarks = remark_views(method, [row for row in equation.rows if row.id not in typed])


@for_templates()
class GuidebookTableView:
    def __init__(self, table: TableInUse) -> None:
        self.citation = Citation(table.cited)
        self.label = Text(table.label)
        self.method = table.method
        self.pollutants = list(table.pollutants)


@for_templates()
class FiguresView:
    def __init__(self, figures: Figures) -> None:
        self.pollutants = list(figures.pollutants)
        self.sources = [Text(source) for source in figures.sources]


@for_templates()
class CalculatedView:
    def __init__(self, calculated: Calculated) -> None:
        self.pollutants = list(calculated.pollutants)
        self.tables = [GuidebookTableView(table) for table in calculated.tables]
        self.has_own_figures = calculated.has_own_figures


@for_templates()
class PollutantShareView:
    def __init__(self, context: Context, share: Share) -> None:
        self.pollutant = share.pollutant
        self.percent = Value(Figure(number=share.percent), context.style, is_percent=True).exact
        self.whole = share.whole


@for_templates()
class FactorOriginView:
    def __init__(self, context: Context, origin: FactorOrigin) -> None:
        self.sources = [Text(source) for source in origin.sources]
        self.tables = [GuidebookTableView(table) for table in origin.tables]
        self.own_pollutants = list(origin.own_pollutants)
        self.reported_pollutants = list(origin.reported_pollutants)
        self.calculated = [CalculatedView(calculated) for calculated in origin.calculated]
        self.shares = [PollutantShareView(context, share) for share in origin.shares]
        self.citations = [table.citation for table in self.tables]
        for calculated in self.calculated:
            self.citations += [table.citation for table in calculated.tables]


@for_templates()
class MethodView:
    def __init__(self, context: Context, subject: Subject) -> None:
        self._context = context
        self._subject = subject

    @cached_property
    def _method(self) -> Method:
        return method_of(self._subject)

    @cached_property
    def _equations(self) -> Equations:
        return equations_of(self._method)

    @cached_property
    def _tables(self) -> ParameterTables:
        return parameter_tables(self._method, self._equations.letters)

    @cached_property
    def formulas(self) -> list[EquationView]:
        """Those that give activity, factors or emissions."""
        return [EquationView(self._context, self._method, equation) for equation in self._equations.results]

    @cached_property
    def steps(self) -> list[EquationView]:
        """Those that give parameters, in the order of the calculation."""
        return [EquationView(self._context, self._method, equation) for equation in self._equations.steps]

    @property
    def has_withheld_formulas(self) -> bool:
        return bool(self._method.withheld)

    @cached_property
    def single_parameters(self) -> list[ParameterView]:
        return [ParameterView(self._context, self._method, row) for row in self._tables.single]

    def _grid(self, grid: Grid | None) -> GridView | None:
        return GridView(self._context, self._method, grid) if grid else None

    @cached_property
    def parameters_by_source(self) -> GridView | None:
        return self._grid(self._tables.by_source)

    @cached_property
    def parameters_by_pollutant(self) -> GridView | None:
        return self._grid(self._tables.by_pollutant)

    @cached_property
    def annual_parameters(self) -> list[ParameterView]:
        return [ParameterView(self._context, self._method, row) for row in self._tables.annual]

    @property
    def annual_groups(self) -> list[tuple[QuantityView | None, list[ParameterView]]]:
        views = {row.id: view for row, view in zip(self._tables.annual, self.annual_parameters, strict=True)}
        groups = []
        for name, rows in annual_groups(self._method, self._tables.annual).items():
            title = QuantityView(self._context, name) if name else None
            groups.append((title, [views[row.id] for row in rows]))
        return groups

    @property
    def annual_remarks(self) -> list[Remarks]:
        return remarks_under_a_table(self._context, self._method, self._tables.annual)

    @property
    def conversions(self) -> list[ConversionView]:
        return [ConversionView(conversion) for conversion in factor_conversions(self._subject)]

    @property
    def emission_conversions(self) -> list[ConversionView]:
        return [ConversionView(conversion) for conversion in reported_conversions(self._subject)]

    @cached_property
    def factor_origins(self) -> list[FactorOriginView]:
        return [FactorOriginView(self._context, origin) for origin in factor_origins(self._subject)]

    @cached_property
    def given_directly(self) -> list[FiguresView]:
        return [FiguresView(figures) for figures in given_directly(self._subject)]
