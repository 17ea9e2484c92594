"""The results schema. A released revision never changes, so it names every column itself."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import mssql

revision = "0001"
down_revision = None

WORD, NAME, TEXT = sa.Unicode(40), sa.Unicode(400), sa.Unicode()
INTEGER, NUMBER, FLAG = sa.Integer(), sa.Double(), sa.Boolean()
TIME = sa.DateTime().with_variant(mssql.DATETIME2(precision=0), "mssql")
KEY = sa.Integer()  # a part of the primary key


def upgrade() -> None:
    _tables()
    _indexes()
    _views()
    op.execute(f"INSERT INTO {_within()}bathtub_lease (lease_key) VALUES (1)")


def _tables() -> None:
    _table(
        "bathtub_lease",
        lease_key=KEY,
        token=WORD,
        purpose=WORD,
        host=NAME,
        process_id=INTEGER,
        process_started=NUMBER,
        taken_at_utc=TIME,
        expires_at_utc=TIME,
    )
    _table(
        "bathtub_assets",
        required=("source_key", "source", "ledger_digest"),
        asset_key=KEY,
        source_key=INTEGER,
        source=NAME,
        asset_id=NAME,
        last_phase=WORD,
        ledger_digest=sa.BigInteger(),
    )
    _table(
        "bathtub_tallies",
        source_key=KEY,
        place=KEY,
        source=NAME,
        asset_class=NAME,
        status=WORD,
        phase=WORD,
        assets=INTEGER,
    )
    _table(
        "bathtub_source_status",
        source_key=KEY,
        corrective_rows=INTEGER,
        listed_assets=INTEGER,
        figures=TEXT,
        source=NAME,
        read_at_utc=TIME,
        as_of=TIME,
        newest_order_at=TIME,
        assets=INTEGER,
        orders=INTEGER,
        failures=INTEGER,
        findings=INTEGER,
        clock=TEXT,
        warnings=TEXT,
        error=TEXT,
        run_id=INTEGER,
    )
    _table(
        "bathtub_runs",
        run_id=KEY,
        kind=WORD,
        triggered_by=WORD,
        status=WORD,
        started_at_utc=TIME,
        finished_at_utc=TIME,
        source=NAME,
        asset_id=NAME,
        assets=INTEGER,
        orders=INTEGER,
        failures=INTEGER,
        findings=INTEGER,
        changed_verdicts=INTEGER,
        notes=TEXT,
        warnings=TEXT,
        error=TEXT,
        host=NAME,
        version=WORD,
        settings=TEXT,
    )
    _table(
        "bathtub_verdict_history",
        asset_key=KEY,
        changed_at_utc=TIME,
        as_of=TIME,
        phase=WORD,
        previous_phase=WORD,
        basis=WORD,
        reason=TEXT,
        beta=NUMBER,
        mtbf_hours=NUMBER,
        run_id=KEY,
    )
    _table(
        "bathtub_asset_verdicts",
        required=("attention_order", "source", "asset_id"),
        asset_key=KEY,
        attention_order=NUMBER,
        source=NAME,
        asset_id=NAME,
        asset_name=NAME,
        asset_class=NAME,
        status=WORD,
        phase=WORD,
        basis=WORD,
        reason=TEXT,
        action=TEXT,
        orders=INTEGER,
        failures=INTEGER,
        last_failure_at=TIME,
        beta=NUMBER,
        beta_lower=NUMBER,
        beta_upper=NUMBER,
        eta_hours=NUMBER,
        mtbf_hours=NUMBER,
        trend=WORD,
        trend_p=NUMBER,
        chi2=NUMBER,
        chi2_df=INTEGER,
        chi2_p=NUMBER,
        fit_status=WORD,
        classic_beta=NUMBER,
        classic_eta_hours=NUMBER,
        classic_mtbf_hours=NUMBER,
        classic_rho=NUMBER,
        classic_chi2=NUMBER,
        classic_chi2_df=INTEGER,
        classic_chi2_p=NUMBER,
        classic_fit_status=WORD,
        classic_phase=WORD,
        classic_difference=TEXT,
        p_fail_7d=NUMBER,
        p_fail_30d=NUMBER,
        expected_failures_30d=NUMBER,
        expected_failures_30d_lower=INTEGER,
        expected_failures_30d_upper=INTEGER,
        expected_failures_90d=NUMBER,
        expected_failures_90d_lower=INTEGER,
        expected_failures_90d_upper=INTEGER,
        expected_failures_365d=NUMBER,
        expected_failures_365d_lower=INTEGER,
        expected_failures_365d_upper=INTEGER,
        attention_score=NUMBER,
        attention_reason=TEXT,
        evidence_from=TIME,
        evidence_intervals=INTEGER,
        observed_until=TIME,
        first_failure_at=TIME,
        age_hours=NUMBER,
        preventive_orders=INTEGER,
        power_law_beta=NUMBER,
        power_law_lambda=NUMBER,
        best_distribution=WORD,
        parent_id=NAME,
        installed_at=TIME,
        retired_at=TIME,
        as_of=TIME,
        run_id=INTEGER,
    )
    _table(
        "bathtub_asset_reliability",
        clustered=True,
        asset_key=KEY,
        place=KEY,
        horizon_hours=NUMBER,
        reliability=NUMBER,
        conditional_reliability=NUMBER,
        classic_reliability=NUMBER,
        classic_conditional_reliability=NUMBER,
    )
    _table(
        "bathtub_asset_failures",
        clustered=True,
        asset_key=KEY,
        place=KEY,
        failure_number=INTEGER,
        failed_at=TIME,
        date_only=FLAG,
        repaired_at=TIME,
        interval_hours=NUMBER,
        orders=INTEGER,
        order_ids=TEXT,
        work_type=NAME,
        failure_mode=NAME,
        cost=NUMBER,
        description=TEXT,
    )
    _table(
        "bathtub_data_findings",
        clustered=True,
        asset_key=KEY,
        place=KEY,
        reason=WORD,
        order_id=NAME,
        file_row=INTEGER,
        started_at=TIME,
        work_type=NAME,
        failure_number=INTEGER,
        detail=TEXT,
        description=TEXT,
    )
    _table(
        "bathtub_asset_renewals",
        clustered=True,
        asset_key=KEY,
        place=KEY,
        renewed_at=TIME,
        ended_at=TIME,
        order_id=NAME,
        work_type=NAME,
    )
    _table(
        "bathtub_asset_advice",
        clustered=True,
        asset_key=KEY,
        place=KEY,
        renewal_age_hours=NUMBER,
        renewal_saving=NUMBER,
        b10_hours=NUMBER,
        cost_ratio=NUMBER,
        cost_basis=WORD,
        failure_cost=NUMBER,
        overhaul_cost=NUMBER,
        overhaul_due_at=TIME,
        overhaul_break_even_failures=NUMBER,
        fails_after_preventive=FLAG,
        after_preventive_hours=NUMBER,
        after_preventive_failures=INTEGER,
        after_preventive_expected=NUMBER,
        after_preventive_p=NUMBER,
    )
    _table(
        "bathtub_mode_verdicts",
        clustered=True,
        asset_key=KEY,
        place=KEY,
        failure_mode=NAME,
        failures=INTEGER,
        share=NUMBER,
        last_failure_at=TIME,
        phase=WORD,
        basis=WORD,
        reason=TEXT,
        action=TEXT,
        beta=NUMBER,
        beta_lower=NUMBER,
        beta_upper=NUMBER,
        trend=WORD,
        trend_p=NUMBER,
        eta_hours=NUMBER,
        age_from=WORD,
    )
    _table(
        "bathtub_class_verdicts",
        source_key=KEY,
        place=KEY,
        source=NAME,
        asset_class=NAME,
        assets=INTEGER,
        failures=INTEGER,
        phase=WORD,
        basis=WORD,
        reason=TEXT,
        action=TEXT,
        beta=NUMBER,
        beta_lower=NUMBER,
        beta_upper=NUMBER,
        trend=WORD,
        trend_p=NUMBER,
        mtbf_hours=NUMBER,
        expected_failures_30d=NUMBER,
        expected_failures_30d_lower=INTEGER,
        expected_failures_30d_upper=INTEGER,
        expected_failures_90d=NUMBER,
        expected_failures_90d_lower=INTEGER,
        expected_failures_90d_upper=INTEGER,
        expected_failures_365d=NUMBER,
        expected_failures_365d_lower=INTEGER,
        expected_failures_365d_upper=INTEGER,
    )
    _table(
        "bathtub_bad_actors",
        source_key=KEY,
        place=KEY,
        source=NAME,
        asset_id=NAME,
        asset_name=NAME,
        asset_class=NAME,
        failures=INTEGER,
        downtime_hours=NUMBER,
        cost=NUMBER,
        mean_downtime_hours=NUMBER,
        failures_rank=INTEGER,
        downtime_rank=INTEGER,
        cost_rank=INTEGER,
        failures_share=NUMBER,
        downtime_share=NUMBER,
        cost_share=NUMBER,
        jack_knife=WORD,
        chronic_above_failures=NUMBER,
        acute_above_hours=NUMBER,
    )
    _table(
        "bathtub_asset_availability",
        clustered=True,
        asset_key=KEY,
        place=KEY,
        repairs=INTEGER,
        timed_repairs=INTEGER,
        mttr_hours=NUMBER,
        mean_uptime_hours=NUMBER,
        mttf_hours=NUMBER,
        observed_hours=NUMBER,
        downtime_hours=NUMBER,
        preventive_hours=NUMBER,
        availability=NUMBER,
        inherent_availability=NUMBER,
        dependability_ratio=NUMBER,
        minimum_dependability=NUMBER,
        maintainability_1h=NUMBER,
        maintainability_4h=NUMBER,
        maintainability_8h=NUMBER,
        maintainability_24h=NUMBER,
    )
    _table(
        "bathtub_asset_maintenance",
        clustered=True,
        asset_key=KEY,
        place=KEY,
        work_type=NAME,
        is_failure=FLAG,
        jobs=INTEGER,
        rate=NUMBER,
        repair_rate=NUMBER,
        share_of_time=NUMBER,
        jobs_per_hour=NUMBER,
    )
    _table(
        "bathtub_system_results",
        place=KEY,
        diagram=NAME,
        block=NAME,
        is_top=FLAG,
        horizon_hours=NUMBER,
        reliability=NUMBER,
        mttf_hours=NUMBER,
        availability=NUMBER,
        point_availability=NUMBER,
        weakest_part=NAME,
        best_spare=NAME,
        best_spare_gain=NUMBER,
        problem=TEXT,
        note=TEXT,
        run_id=INTEGER,
    )
    _table(
        "bathtub_system_blocks",
        place=KEY,
        diagram=NAME,
        position=INTEGER,
        block=NAME,
        is_top=FLAG,
        kind=WORD,
        description=TEXT,
        copies=INTEGER,
        is_shared=FLAG,
        asset_source=NAME,
        asset_id=NAME,
        mttf_hours=NUMBER,
        availability=NUMBER,
        problem=TEXT,
    )
    _table(
        "bathtub_system_parts", place=KEY, diagram=NAME, block=NAME, position=INTEGER, path=INTEGER, part=NAME
    )
    _table(
        "bathtub_system_importance",
        place=KEY,
        diagram=NAME,
        block=NAME,
        horizon_hours=NUMBER,
        part=NAME,
        units=NUMBER,
        part_reliability=NUMBER,
        importance=NUMBER,
        criticality=NUMBER,
        spare_gain=NUMBER,
    )
    _table(
        "bathtub_system_curves",
        place=KEY,
        diagram=NAME,
        block=NAME,
        hours=NUMBER,
        reliability=NUMBER,
        point_availability=NUMBER,
    )
    _table(
        "bathtub_system_states",
        place=KEY,
        diagram=NAME,
        block=NAME,
        position=INTEGER,
        state=NAME,
        share_of_time=NUMBER,
        jobs_per_hour=NUMBER,
    )
    _table("bathtub_digest_memory", memory=TEXT)
    op.create_table(
        "refresh_requests",
        sa.Column("request_id", INTEGER, sa.Identity()),
        sa.Column("source", NAME),
        sa.Column("asset_id", NAME, nullable=False),
        sa.Column("as_of", TIME),
        sa.Column("triggered_by", WORD, nullable=False, server_default="sql"),
        sa.Column("status", WORD, nullable=False, server_default="pending"),
        sa.Column("reason", TEXT),
        sa.Column("run_id", INTEGER),
        sa.Column("attempts", INTEGER, nullable=False, server_default=sa.text("0")),
        sa.Column("requested_at_utc", TIME),
        sa.Column("started_at_utc", TIME),
        sa.Column("finished_at_utc", TIME),
        sa.PrimaryKeyConstraint("request_id", name="pk_refresh_requests"),
        schema=_schema(),
        sqlite_autoincrement=True,
    )


def _indexes() -> None:
    _index("bathtub_assets", "asset_id", "asset_id", "source")
    _index("bathtub_verdict_history", "changes", "changed_at_utc", where="previous_phase IS NOT NULL")
    _index("bathtub_verdict_history", "run_id", "run_id")
    _index("bathtub_asset_verdicts", "asset_id", "asset_id")
    _index("bathtub_asset_verdicts", "attention", "attention_order", "source", "asset_id")
    _index("bathtub_asset_verdicts", "phase", "phase", "attention_order", "source", "asset_id")
    _index("bathtub_asset_verdicts", "source", "source", "asset_id")
    _index("refresh_requests", "status", "status")


def _views() -> None:
    _view(
        "asset_verdicts",
        "source asset_id asset_name asset_class status phase basis reason action orders failures "
        "last_failure_at beta beta_lower beta_upper eta_hours mtbf_hours trend trend_p chi2 chi2_df chi2_p "
        "fit_status classic_beta classic_eta_hours classic_mtbf_hours classic_rho classic_chi2 "
        "classic_chi2_df classic_chi2_p classic_fit_status classic_phase classic_difference p_fail_7d "
        "p_fail_30d expected_failures_30d expected_failures_30d_lower expected_failures_30d_upper "
        "expected_failures_90d expected_failures_90d_lower expected_failures_90d_upper "
        "expected_failures_365d expected_failures_365d_lower expected_failures_365d_upper attention_score "
        "attention_reason evidence_from evidence_intervals observed_until first_failure_at age_hours "
        "preventive_orders power_law_beta power_law_lambda best_distribution parent_id installed_at "
        "retired_at as_of run_id",
    )
    _view(
        "asset_reliability",
        "source asset_id horizon_hours reliability conditional_reliability classic_reliability "
        "classic_conditional_reliability",
        by_asset_key=True,
    )
    _view(
        "asset_failures",
        "source asset_id failure_number failed_at date_only repaired_at interval_hours orders order_ids "
        "work_type failure_mode cost description",
        by_asset_key=True,
    )
    _view(
        "data_findings",
        "source asset_id reason order_id file_row started_at work_type failure_number detail description",
        by_asset_key=True,
    )
    _view("asset_renewals", "source asset_id renewed_at ended_at order_id work_type", by_asset_key=True)
    _view(
        "asset_advice",
        "source asset_id renewal_age_hours renewal_saving b10_hours cost_ratio cost_basis failure_cost "
        "overhaul_cost overhaul_due_at overhaul_break_even_failures fails_after_preventive "
        "after_preventive_hours after_preventive_failures after_preventive_expected after_preventive_p",
        by_asset_key=True,
    )
    _view(
        "mode_verdicts",
        "source asset_id failure_mode failures share last_failure_at phase basis reason action beta "
        "beta_lower beta_upper trend trend_p eta_hours age_from",
        by_asset_key=True,
    )
    _view(
        "class_verdicts",
        "source asset_class assets failures phase basis reason action beta beta_lower beta_upper trend "
        "trend_p mtbf_hours expected_failures_30d expected_failures_30d_lower expected_failures_30d_upper "
        "expected_failures_90d expected_failures_90d_lower expected_failures_90d_upper "
        "expected_failures_365d expected_failures_365d_lower expected_failures_365d_upper",
    )
    _view(
        "bad_actors",
        "source asset_id asset_name asset_class failures downtime_hours cost mean_downtime_hours "
        "failures_rank downtime_rank cost_rank failures_share downtime_share cost_share jack_knife "
        "chronic_above_failures acute_above_hours",
    )
    _view(
        "asset_availability",
        "source asset_id repairs timed_repairs mttr_hours mean_uptime_hours mttf_hours observed_hours "
        "downtime_hours preventive_hours availability inherent_availability dependability_ratio "
        "minimum_dependability maintainability_1h maintainability_4h maintainability_8h maintainability_24h",
        by_asset_key=True,
    )
    _view(
        "asset_maintenance",
        "source asset_id work_type is_failure jobs rate repair_rate share_of_time jobs_per_hour",
        by_asset_key=True,
    )
    _view(
        "system_results",
        "diagram block is_top horizon_hours reliability mttf_hours availability point_availability "
        "weakest_part best_spare best_spare_gain problem note run_id",
    )
    _view(
        "system_blocks",
        "diagram position block is_top kind description copies is_shared asset_source asset_id mttf_hours "
        "availability problem",
    )
    _view("system_parts", "diagram block position path part")
    _view(
        "system_importance",
        "diagram block horizon_hours part units part_reliability importance criticality spare_gain",
    )
    _view("system_curves", "diagram block hours reliability point_availability")
    _view("system_states", "diagram block position state share_of_time jobs_per_hour")
    _view(
        "verdict_history",
        "source asset_id changed_at_utc as_of phase previous_phase basis reason beta mtbf_hours run_id",
        by_asset_key=True,
    )
    _view(
        "source_status",
        "source read_at_utc as_of newest_order_at assets orders failures findings clock warnings error "
        "run_id",
    )
    _view(
        "runs",
        "run_id kind triggered_by status started_at_utc finished_at_utc source asset_id assets orders "
        "failures findings changed_verdicts notes warnings error host version settings",
    )


def _schema() -> str | None:
    return op.get_context().version_table_schema


def _within() -> str:
    return f"{_schema()}." if _schema() else ""


def _table(name: str, /, *, required: tuple[str, ...] = (), clustered: bool = False, **types: Any) -> None:
    keys = [column for column, kind in types.items() if kind is KEY]
    columns = (
        sa.Column(column, kind, nullable=column not in (*keys, *required), autoincrement=False)
        for column, kind in types.items()
    )
    key = sa.PrimaryKeyConstraint(*keys, name=f"pk_{name}")
    op.create_table(name, *columns, key, schema=_schema(), sqlite_with_rowid=not clustered)


def _index(table: str, name: str, *columns: str, where: str | None = None) -> None:
    partial = dict.fromkeys(("sqlite_where", "postgresql_where"), sa.text(where)) if where else {}
    op.create_index(f"ix_{table}_{name}", table, list(columns), schema=_schema(), **partial)


def _view(name: str, columns: str, by_asset_key: bool = False) -> None:
    quote, rows = op.get_context().dialect.identifier_preparer.quote, f"{_within()}bathtub_{name} AS t"
    of_asset = ("source", "asset_id") if by_asset_key else ()
    if by_asset_key:
        rows += f" JOIN {_within()}bathtub_assets AS a ON a.asset_key = t.asset_key"
    chosen = ", ".join(f"{'a' if column in of_asset else 't'}.{quote(column)}" for column in columns.split())
    op.execute(f"CREATE VIEW {_within()}{name} AS SELECT {chosen} FROM {rows}")
