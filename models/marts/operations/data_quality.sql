{{ summarise_findings(ref('quality_checks'), ref('data_quality_findings')) }} asc
