from bycatch.feeds.written import rows_as_written


def model(dbt, session):
    rejections = dbt.ref("int_rejections").df()
    settings = dbt.ref("stg_workspace").select("workspace_json, settings_json").fetchall()[0]
    text = rows_as_written(rejections, *settings)
    return rejections[["file_number", "line"]].assign(row_text=text)
