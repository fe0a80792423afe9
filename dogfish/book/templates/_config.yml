author: ""
copyright: ""
only_build_toc_files: true
exclude_patterns: [_build, ".*", tests]
execute:
  execute_notebooks: force
  timeout: -1
parse:
  myst_enable_extensions: [amsmath, colon_fence, dollarmath]
html:
  home_page_in_navbar: true
sphinx:
  extra_extensions: [sphinx-mathjax-offline, dogfish.book.extension]
  recursive_update: true
  config:
    html_context: {default_mode: auto}
    html_static_path: [chapters/_static]
    html_css_files: [dogfish.css]
    html_theme_options:
      navbar_persistent: []
      footer_content_items: []
