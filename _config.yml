title: The spiny dogfish, rerun
author: the dogfish authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [_build, ".*", tests]
bibtex_bibfiles: [chapters/references.bib]

execute:
  execute_notebooks: force
  timeout: -1

parse:
  myst_enable_extensions: [amsmath, colon_fence, dollarmath]

html:
  home_page_in_navbar: true

sphinx:
  extra_extensions: [sphinx-mathjax-offline, sphinx.ext.autodoc, sphinx.ext.napoleon, dogfish.book.extension]
  recursive_update: true
  config:
    autodoc_typehints: none
    autodoc_default_options: {members: true, member-order: bysource}
    default_role: literal
    napoleon_custom_sections: [[Attributes, params_style]]
    napoleon_use_param: false
    napoleon_use_rtype: false
    nitpick_ignore_regex: [["py:.*", ".*"]]
    toc_object_entries: false
    bibtex_reference_style: round
    html_context: {default_mode: auto}
    html_static_path: [chapters/_static]
    html_css_files: [dogfish.css]
    html_js_files: [explorer.js, filter.js]
    html_theme_options:
      navbar_persistent: []
