"""What all pages share: paging, sorting, number formats, forms and charts."""
